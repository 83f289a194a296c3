import { TrellisError } from 'trellis';
import type { Prisma, PrismaClient } from '../../generated/trellis/prisma/client';

const HOUR_MS = 60 * 60 * 1000;

/** Sample users have no password, so nobody can sign in as them. */
const USERS = ['Demo author', 'Demo editor', 'Demo recruiter', 'Demo reader'];

const POSTS: [title: string, tags: string[], content: string][] = [
  [
    'Why we went code-first',
    ['graphql', 'typescript'],
    'The schema is generated from the code, so the two cannot drift apart.',
  ],
  [
    'One request, one statement',
    ['graphql', 'postgres'],
    'A lateral join fetches each post with its own page of comments.',
  ],
  [
    'Paging without surprises',
    ['postgres'],
    'An offset skips rows when others are inserted. A keyset cursor does not.',
  ],
  [
    'Nested writes in practice',
    ['prisma', 'graphql'],
    'Create a job, its questions and its tags in a single transaction.',
  ],
  [
    'A filter is a read too',
    ['security'],
    'A filter on a relation can spell out a hidden row, unless the rules apply inside it.',
  ],
  ['Retries that do no harm', ['graphql'], 'With an idempotency key, a second attempt returns the first result.'],
  ['Migrations we can preview', ['prisma', 'postgres'], 'Read the SQL before it runs, and keep a backup in any case.'],
  ['Screening questions that work', ['hiring'], 'Ask for a small piece of real work, and ask everyone the same.'],
  ['Notes for a future post', ['typescript'], 'This one is a draft, so only its author and admins can see it.'],
];

const COMMENTS = [
  'Thanks, this cleared it up for me.',
  'How does this hold up with a million rows?',
  'We do the same, and it has worked well.',
  'Could you add an example with variables?',
  'I had not thought of the empty list.',
];

const JOBS: [
  title: string,
  status: 'DRAFT' | 'OPEN' | 'CLOSED',
  tags: string[],
  example: string,
  questions: string[],
][] = [
  [
    'Backend developer',
    'OPEN',
    ['typescript', 'postgres'],
    'Speed up a slow report.',
    ['Which index would you try first?', 'How do you test a migration?'],
  ],
  [
    'Frontend developer',
    'OPEN',
    ['typescript', 'graphql'],
    'Build a form that shows field errors.',
    ['How do you handle a failed save?', 'When do you refetch?', 'What do you cache?'],
  ],
  ['Technical writer', 'CLOSED', ['hiring'], 'Rewrite a README.', ['Who is your reader?']],
  ['Security reviewer', 'DRAFT', ['security'], 'Review a set of access rules.', ['Where do you look first?']],
];

/** Fills an empty database with sample content, spread over the last weeks so that the charts have something to show. */
export async function loadDemoData(prisma: PrismaClient): Promise<void> {
  await prisma.$transaction(async (client) => {
    if ((await client.user.count()) + (await client.tag.count()) > 0) {
      throw new TrellisError('CONFLICT', 'The database has data already. Demo data goes into an empty one only.');
    }
    const users = await client.user.createManyAndReturn({
      data: USERS.map((name) => ({ name, email: `${name.toLowerCase().replace(' ', '.')}@example.com` })),
    });
    const userId = (index: number): string => users[index % users.length]?.id as string;
    await addPosts(client, userId);
    await addJobs(client, userId(2));
  });
}

function hoursAgo(hours: number): Date {
  return new Date(Date.now() - hours * HOUR_MS);
}

function tagged(names: string[]): { connectOrCreate: { where: { name: string }; create: { name: string } }[] } {
  return { connectOrCreate: names.map((name) => ({ where: { name }, create: { name } })) };
}

async function addPosts(client: Prisma.TransactionClient, userId: (index: number) => string): Promise<void> {
  for (const [index, [title, tags, content]] of POSTS.entries()) {
    const age = (POSTS.length - index) * 55;
    const published = index < POSTS.length - 1;
    const comments = Array.from({ length: published ? (index * 3 + 4) % 5 : 0 }, (_, number) => ({
      body: COMMENTS[(index + number) % COMMENTS.length] as string,
      authorId: userId(index + number + 1),
      createdAt: hoursAgo(age - 13 * (number + 1)),
    }));
    await client.post.create({
      data: {
        title,
        content,
        published,
        meta: { minutesToRead: 2 + (index % 4), language: 'en' },
        createdAt: hoursAgo(age),
        authorId: userId(index % 2),
        tags: tagged(tags),
        comments: { createMany: { data: comments } },
      },
    });
  }
}

async function addJobs(client: Prisma.TransactionClient, ownerId: string): Promise<void> {
  for (const [index, [title, status, tags, example, questions]] of JOBS.entries()) {
    const selections = questions.map((question, position) => ({ question, position, ownerId }));
    await client.job.create({
      data: {
        title,
        status,
        example,
        ownerId,
        meta: { remote: index % 2 === 0 },
        createdAt: hoursAgo((JOBS.length - index) * 90),
        tags: tagged(tags),
        selections: { createMany: { data: selections } },
      },
    });
  }
}
