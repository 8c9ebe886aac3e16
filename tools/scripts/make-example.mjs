// Writes data/example.csv: node tools/scripts/make-example.mjs (after npm run build).
// Every person is invented. A year of schooling raises the log wage by 0.05, and unobserved ability raises both.
// The three instruments are valid and weak; errors are heteroskedastic and correlated within districts.
import { fileURLToPath } from 'node:url';
import { createStream } from '@weak-iv/sims';
import writeFileAtomic from 'write-file-atomic';

const REGIONS = ['north', 'south', 'east', 'west'];
const [DISTRICTS, PEOPLE] = [80, 15];

export function exampleCsv() {
  const random = createStream(1, 'example');
  const lines = ['log_wage,schooling,near_college,tuition,reform,experience,urban,region,district'];
  for (let district = 1; district <= DISTRICTS; district++) {
    const region = district % REGIONS.length;
    const [local, price] = [0.08 * random.normal(), random.normal()];
    for (let person = 0; person < PEOPLE; person++) {
      const [near, reform, urban] = [0.5, 0.4, 0.6].map((share) => Number(random.uniform() < share));
      const tuition = Number((5 + 0.6 * price + 0.8 * random.normal()).toFixed(2));
      const experience = Math.floor(30 * random.uniform());
      const ability = random.normal();
      const push = 0.3 * near - 0.1 * (tuition - 5) + 0.15 * reform;
      const schooling = Math.round(12 + push + 0.5 * urban + 1.8 * ability + 0.9 * random.normal());
      const error = local + 0.3 * ability + (0.1 + 0.1 * near) * random.normal();
      const wage = 1.5 + 0.05 * schooling + 0.015 * experience + 0.1 * urban + 0.04 * region + error;
      const reported = random.uniform() < 0.02 ? '' : wage.toFixed(4);
      lines.push(
        [reported, schooling, near, tuition, reform, experience, urban === 1, REGIONS[region], district].join(),
      );
    }
  }
  return `${lines.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await writeFileAtomic(fileURLToPath(new URL('../../data/example.csv', import.meta.url)), exampleCsv());
}
