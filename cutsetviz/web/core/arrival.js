// Tells the server whether this tab is new to the app. See ui/navigation.py for the other end.

import { recall } from "./mailbox.js";

export default function ({ setStateValue }) {
  // Where storage is switched off, a tab that has only lost its connection still has its bridge.
  setStateValue("is_new", !recall("setup") && !window.cutsetvizBridge);
}
