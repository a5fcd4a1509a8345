/** A stretch of a file's text, by offsets. */
export interface Span {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** As much as is known of where a fault lies. */
export interface Place {
  readonly file?: string;
  readonly span?: Span;
  /** A field, such as `variables.load.sd`, or a flag. */
  readonly field?: string;
}

/** Bad input that has been traced to a file or a flag. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly place: Place;

  constructor(message: string, place: Place, options?: ErrorOptions) {
    super(message, options);
    this.place = place;
  }
}
