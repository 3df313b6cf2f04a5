// Stands in for the server, with the answers that export/views/ recorded.

/** A subclass names its `component` and `sheets`, and has `operations` and `data` as in ui/pages.
 *
 * `refresh()` shows the data again. An operation that is not listed is not offered to the page. */
export class StandIn {
  operations = {};

  constructor({ data, cue, note }, refresh) {
    Object.assign(this, { recorded: data, cue, recordedNote: note, refresh });
  }

  get data() {
    return this.recorded;
  }

  /** It says that this is a recording. */
  get note() {
    return this.recordedNote;
  }

  offers(name) {
    return name in this.operations;
  }

  /** Called once, when the page has been built, to take away or replace what needs Python. */
  adapt() {}
}
