import { afterAll, test } from "vitest";
import { expectPaperBands } from "../support/cli.js";
import { cleanUp } from "../support/processes.js";

afterAll(cleanUp);

test.each([2, 3])("the paper's experiment falls inside the accepted bands with the seed %i too", expectPaperBands);
