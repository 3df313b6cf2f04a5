// Operations on their way to the server. See ui/bridge.py for the other end.

export function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(`cutsetviz.${key}`));
  } catch {
    return null; // Storage is switched off, so nothing survives a refresh.
  }
}

export function remember(key, value) {
  try {
    sessionStorage.removeItem(`cutsetviz.${key}`);
    sessionStorage.setItem(`cutsetviz.${key}`, JSON.stringify(value));
  } catch {
    // Storage is full or switched off. The app works on without it.
  }
}

class Mailbox {
  constructor() {
    Object.assign(this, recall("mailbox") ?? { count: 0, pending: [] });
    this.onPost = () => {};
  }

  /** The server does anything. A recording has a mailbox of its own, which offers less. */
  offers() {
    return true;
  }

  post(name, details) {
    this.count += 1;
    this.pending.push([this.count, name, details]);
    this.save();
    this.onPost();
    return this.count;
  }

  acknowledge(number) {
    this.count = Math.max(this.count, number);
    this.pending = this.pending.filter(([each]) => each > number);
    this.save();
  }

  save() {
    remember("mailbox", { count: this.count, pending: this.pending });
  }
}

/** Every component is a separate bundle, so the one mailbox of the tab lives on the window. */
export function mailbox() {
  window.cutsetvizMailbox ??= new Mailbox();
  return window.cutsetvizMailbox;
}
