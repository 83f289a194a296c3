import { renameSync, writeFileSync } from 'node:fs';
import { Session } from 'node:inspector';

// Loaded into Trellis ahead of its own code. One SIGUSR2 starts the profiler, and the next writes the profile.
// Node's --cpu-prof would also record the start and the warm-up.
const session = new Session();
session.connect();
session.post('Profiler.enable');
let recording = false;

process.on('SIGUSR2', () => {
  recording = !recording;
  if (recording) return session.post('Profiler.start');
  session.post('Profiler.stop', (error, result) => {
    if (error) throw error;
    writeFileSync('profile.partial', JSON.stringify(result.profile));
    renameSync('profile.partial', 'profile.json');
  });
});
