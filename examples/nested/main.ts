import { createMigrator, type Version } from "instar";

interface AddressV1 extends Version<"Address", "1.0.0"> {
  street: string;
}
interface AddressV2 extends Version<"Address", "2.0.0"> {
  street: string;
  postalCode: string;
}
interface UserV1 extends Version<"User", "1.0.0"> {
  name: string;
  address: AddressV1;
}
interface UserV2 extends Version<"User", "2.0.0"> {
  name: string;
  home: AddressV2;
}

const migrator = createMigrator<AddressV1 | AddressV2 | UserV1 | UserV2>({
  Address: { "1.0.0 -> 2.0.0": (address) => ({ ...address, postalCode: "00000" }) },
  // This only moves the address. Its own step runs on it afterwards, in its new place.
  User: { "1.0.0 -> 2.0.0": ({ address, ...user }) => ({ ...user, home: address }) },
});

const stored = { name: "Ada", address: { street: "1 Main St" } };
console.log("Stored:  ", stored);
console.log("Migrated:", migrator.User.migrate(stored, { from: "1.0.0" }));

const broken = migrator.User.safeMigrate({ ...stored, address: { street: 1 } }, { from: "1.0.0" });
if (!broken.ok) console.log("Refused: ", broken.error.message);
