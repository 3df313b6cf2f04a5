import overviewPage from "../pages/overview_page.js";
import { StandIn } from "./stand_in.js";

export class RecordedOverview extends StandIn {
  component = overviewPage;
  sheets = "overview_page";
}
