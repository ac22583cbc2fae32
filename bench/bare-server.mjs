// The yardstick for throughput: a bare Fastify route that commits one row, through the same committer and pragmas.
import Fastify from "fastify";
import { Store } from "../dist/store/store.js";

const store = Store.open(process.argv.at(-1));
const insert = store.db.exec("CREATE TABLE bare (body TEXT)").prepare("INSERT INTO bare VALUES (?)");
const commit = async ({ body }) => ({
  id: (await store.write(() => insert.run(JSON.stringify(body)))).lastInsertRowid,
});
const app = Fastify().route({ method: ["POST", "PUT"], url: "/*", handler: commit });
console.log(await app.listen({ host: "127.0.0.1", port: 0 }));
