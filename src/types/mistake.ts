/** No value has this type. It stands where a value is a mistake, so that the error says why. */
export interface Mistake<Sentence extends string> {
  readonly "~mistake": Sentence;
}
