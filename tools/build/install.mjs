// Installs the dependencies unless they are already those of the lockfile. It is plain JavaScript because it runs first.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
const installed = read('node_modules/.package-lock.json');
const isStale = Object.entries(read('package-lock.json')).some(
  ([path, { version, optional }]) =>
    path.includes('node_modules/') && !optional && (!installed[path] || installed[path].version !== version),
);

if (isStale) execSync('npm ci --ignore-scripts --include=dev', { stdio: ['ignore', process.stderr, process.stderr] });
