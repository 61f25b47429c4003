// A contender's process. It runs the methods that ContenderProcess names, and a failure ends it.
import { Session } from "./session.js";

const session = new Session();

process.on("message", ({ method, argument }: { method: keyof Session; argument: never }) => {
  void session[method](argument).then((result) => process.send!({ result }));
});
