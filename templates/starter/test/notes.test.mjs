import assert from 'node:assert/strict';
import { test } from 'node:test';
import { startTestProject } from 'trellis/testing';

test('a note is visible to its owner alone', async (t) => {
  const project = await startTestProject();
  t.after(() => project.close());
  const kim = await project.prisma.user.create({ data: { email: 'kim@example.com' } });
  const lee = await project.prisma.user.create({ data: { email: 'lee@example.com' } });

  await project.as(kim).data('mutation { createOneNote(data: { text: "Buy seeds" }) { id } }');

  assert.deepEqual(await project.as(kim).data('{ notes { text } }'), { notes: [{ text: 'Buy seeds' }] });
  assert.deepEqual(await project.as(lee).data('{ notes { text } }'), { notes: [] });
  assert.deepEqual(await project.as(null).data('{ notes { text } }'), { notes: [] });
});
