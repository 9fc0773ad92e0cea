import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { expect, test } from "vitest";
import { build } from "../../support/compile";

test.each(["createMigrator", "createAsyncMigrator"])(
  "Hono takes a model of %s as a request's schema",
  async (create) => {
    const { User } = build(`
    interface UserV1 extends Version<"User", "1.0.0"> { v: 1; name: string }
    interface UserV2 extends Version<"User", "2.0.0"> { v: 2; names: string[] }
    export const { User } = ${create}<UserV1 | UserV2>({
      User: { "1.0.0 -> 2.0.0": ({ name }) => ({ v: 2, names: [name] }) },
    });`);
    const app = new Hono().post("/", sValidator("json", User), (c) => c.json(c.req.valid("json")));
    const post = async (data) => {
      const headers = { "content-type": "application/json" };
      const response = await app.request("/", {
        method: "POST",
        headers,
        body: JSON.stringify(data),
      });
      return [response.status, await response.json()];
    };

    expect(await post({ v: 1, name: "Ada" })).toEqual([200, { v: 2, names: ["Ada"] }]);
    expect(await post({ v: 2, names: [1] })).toMatchObject([
      400,
      { error: [{ message: "Expected string, got a number", path: ["names", 0] }] },
    ]);
    expect(await post({ v: 3 })).toMatchObject([
      400,
      { error: [{ message: expect.stringContaining("newer") }] },
    ]);
    expect(User["~standard"].validate({}) instanceof Promise).toBe(
      create === "createAsyncMigrator",
    );
  },
);
