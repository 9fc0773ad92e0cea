import type { Fields, Version } from "instar";

export interface AddressV1 extends Version<"Address", "1.0.0"> {
  street: string;
}
export interface AddressV2 extends Fields<AddressV1>, Version<"Address", "2.0.0"> {
  postalCode: string;
}
export interface UserV1 extends Version<"User", "1.0.0"> {
  name: string;
  address: AddressV1;
}
export interface UserV2 extends Version<"User", "2.0.0"> {
  name: string;
  home: AddressV2;
}
export interface TagV1 extends Version<"Tag", "1.0.0"> {
  street: string;
  postalCode: string;
}
export type Models = AddressV1 | AddressV2 | UserV1 | UserV2 | TagV1;

export interface NoteV1 extends Version<"Note", "1.0.0"> {
  text: string;
}
export interface NoteV2 extends Version<"Note", "2.0.0"> {
  v: 2;
  text: string;
}
export type Notes = NoteV1 | NoteV2;

export const Address = {
  "1.0.0 -> 2.0.0": (address: AddressV1) => ({ ...address, postalCode: "00000" }),
};
export const User = {
  "1.0.0 -> 2.0.0": ({ address, ...user }: UserV1) => ({ ...user, home: address }),
};
export const Note = {
  "1.0.0 -> 2.0.0": (note: NoteV1) => ({ ...note, v: 2 as const }),
};
