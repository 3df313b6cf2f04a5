import { StandIn } from "./stand_in.js";
import tradeOffPage from "../pages/trade_off_page.js";

export class RecordedTradeOff extends StandIn {
  component = tradeOffPage;
  sheets = "trade_off_page";
  chosen = this.recorded.chosen;

  operations = {
    choose: ({ kind, w }) => {
      this.chosen = kind === "w" ? `w${w}` : kind;
    },
  };

  get data() {
    const { recorded, chosen } = this;
    return { ...recorded, chosen, revision: "recorded", isBare: false, stage: "", progress: null };
  }
}
