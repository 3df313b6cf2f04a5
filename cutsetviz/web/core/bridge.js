// The unseen component that delivers the mailbox and keeps a copy of the project for the tab.

import { mailbox, recall, remember } from "./mailbox.js";

const RETRY_MILLISECONDS = 2000;

class Bridge {
  constructor() {
    this.attempts = 0;
    mailbox().onPost = () => this.deliver();
    // What is sent while the connection is down is lost, and nothing says when it is back.
    setInterval(
      () => (this.handingBack || mailbox().pending.length) && this.deliver(),
      RETRY_MILLISECONDS,
    );
  }

  receiveStatus(status, setStateValue) {
    const isNewSession = status.session !== this.status?.session;
    this.status = status;
    this.setStateValue = setStateValue;
    if (isNewSession) this.handingBack = keptProject();
    if (status.restored) this.handingBack = null;
    this.keep();
    if (isNewSession && (this.handingBack || mailbox().pending.length)) this.deliver();
  }

  receiveVariables(variables) {
    this.variables = variables;
    this.keep();
  }

  deliver() {
    this.attempts += 1;
    this.setStateValue?.("mail", {
      session: this.status.session,
      kept: this.handingBack,
      operations: [...mailbox().pending],
      attempt: this.attempts,
    });
  }

  keep() {
    if (this.handingBack || !this.status || this.status.fingerprint !== this.variables?.fingerprint)
      return;
    const { setup, acknowledged, fingerprint } = this.status;
    if (this.keptFingerprint !== fingerprint) remember("variables", this.variables.variables);
    this.keptFingerprint = fingerprint;
    remember("setup", { setup, acknowledged });
    // Only now: until the copy has their effect, a refresh must send the operations again.
    mailbox().acknowledge(acknowledged);
  }
}

function keptProject() {
  const [setup, variables] = [recall("setup"), recall("variables")];
  return setup && variables != null ? { ...setup, variables } : null;
}

export default function ({ data: [data], setStateValue }) {
  window.cutsetvizBridge ??= new Bridge();
  const bridge = window.cutsetvizBridge;
  if ("session" in data) bridge.receiveStatus(data, setStateValue);
  else bridge.receiveVariables(data);
}
