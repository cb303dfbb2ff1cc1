// Prints the mean seconds that HiGHS, from the npm package `highs`, takes to solve the LP files of a
// folder, and 1 if any met the time limit. Usage: node highs_seconds.cjs FOLDER SECONDS_EACH
const fs = require("fs");
const path = require("path");

const [folder, limit] = [process.argv[2], Number(process.argv[3])];
require("highs")().then((highs) => {
  const times = fs.readdirSync(folder).map((file) => {
    const data = fs.readFileSync(path.join(folder, file), "utf8");
    let seconds = 0;
    highs.withModel({ format: "lp", data }, (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: limit });
      const start = performance.now();
      model.run();
      seconds = (performance.now() - start) / 1000;
    });
    return seconds;
  });
  const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
  console.log(mean, Math.max(...times) >= limit ? 1 : 0);
});
