// Looks each answer up in what teaching/site/exercises.py recorded.

import exercisesPage from "../pages/exercises_page.js";
import { readProbability, readWholeNumber } from "./typed_answers.js";
import { StandIn } from "../offline/stand_in.js";

const READERS = { loop: Number, width: readWholeNumber, conditional: readProbability };

export const exerciseAddress = (kind, number) => `#exercises/${kind}/${number}`;

export class RecordedExercises extends StandIn {
  component = exercisesPage;
  sheets = "exercises_page";
  response = null;
  choice = {
    kind: Object.hasOwn(this.recorded[0], this.cue.kind) ? this.cue.kind : "loop",
    source: "generated",
    number: this.recorded[this.cue.number - 1] ? this.cue.number : 1,
  };

  operations = {
    exercise_choose: (choice) => {
      const { token } = this;
      this.choice = choice;
      if (token !== this.token) this.response = null;
      history.replaceState(null, "", exerciseAddress(choice.kind, choice.number));
    },
    exercise_reveal: () => {
      this.response = this.sitting.solution;
    },
    exercise_answer: ({ answer }) => {
      const { picks, steps, responses } = this.sitting;
      const bitOf = (pick) => 2 ** picks.findIndex((each) => `${each}` === `${pick}`);
      const number = picks
        ? answer.reduce((sum, pick) => sum + bitOf(pick), 0)
        : READERS[this.choice.kind](answer);
      this.response =
        typeof number === "string"
          ? { outcome: "unreadable", text: number }
          : responses[steps.findLast(([least]) => least <= number)[1]];
    },
  };

  get sitting() {
    return this.recorded[this.choice.number - 1][this.choice.kind];
  }

  get token() {
    return `${this.choice.kind} ${this.choice.number}`;
  }

  offers(name, { source } = {}) {
    return super.offers(name) && source !== "current";
  }

  get data() {
    const { choice, token, response, sitting, recorded } = this;
    const numbers = { smallestNumber: 1, largestNumber: recorded.length };
    return { choice, token, response, exercise: sitting.exercise, ...numbers };
  }
}
