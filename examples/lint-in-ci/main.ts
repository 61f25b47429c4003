import { sortwise } from "../sortwise.js";

// What is on the main branch passes.
sortwise("lint");

// A pull request adds a search that the server would refuse, so this exits 1.
sortwise("lint indices queries proposed");
