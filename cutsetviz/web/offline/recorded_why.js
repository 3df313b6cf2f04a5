import whyPage from "../pages/why_page.js";
import { StandIn } from "./stand_in.js";

const BILL = "Times are those of the computer that ran them. One slider moves at a time.";

export class RecordedWhy extends StandIn {
  component = whyPage;
  sheets = "why_page";
  look = this.recorded.opening;

  operations = {
    why_look: (look) => {
      this.look = look;
    },
  };

  adapt(page) {
    if (this.recorded.looks.every(({ look }) => look.why === this.look.why))
      page.choice.element.remove();
  }

  /** The menus list what was recorded. With no state chosen, a variable's usual one comes first. */
  get data() {
    const { why, variable, state } = this.look;
    const pictures = this.recorded.looks.filter(({ look }) => look.why === why);
    const own = pictures.filter(({ look }) => look.variable === variable);
    const shown = own.find(({ look }) => look.state === state) ?? own[0];
    return {
      ...shown,
      variables: [...new Set(pictures.map(({ look }) => look.variable))],
      states: shown.states.filter((each) => own.some(({ look }) => look.state === each)),
    };
  }

  get note() {
    return this.look.why === "bill" ? `${super.note} ${BILL}` : super.note;
  }
}
