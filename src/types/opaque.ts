/**
 * A value of a class that instar does not look into, such as a driver's `ObjectId`. It is carried
 * by reference, and is never copied or flattened.
 */
export type Opaque<Value> = Value extends object ? Value & OpaqueMark : Value;

export interface OpaqueMark {
  /**
   * Never exists at run time.
   *
   * @internal
   */
  readonly "~opaque"?: true;
}
