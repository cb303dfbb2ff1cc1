// Solves model files with HiGHS, from the npm package `highs`, and writes NAME.sol beside each.
// Usage: node highs.cjs raw|pretty FILE...
const fs = require("fs");
const path = require("path");

const [style, ...files] = process.argv.slice(2);
require("highs")().then((highs) => {
  for (const file of files) {
    const { dir, name, ext } = path.parse(file);
    highs.withModel({ format: ext.slice(1), data: fs.readFileSync(file, "utf8") }, (model) => {
      model.options.set({ output_flag: false });
      model.run();
      fs.writeFileSync(path.join(dir, `${name}.sol`), model.exportSolution(style === "pretty"));
    });
  }
});
