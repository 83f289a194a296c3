import { intArg, nonNull, queryField, stringArg, unionType } from 'nexus';
import { errorAt, typeOfRow } from 'trellis';

const MAX_WORDS = 10;

export const SearchResult = unionType({
  name: 'SearchResult',
  description: 'A record that `search` found.',
  resolveType: typeOfRow,
  definition: (t) => t.members('Post', 'Comment', 'Job'),
});

/** Each word must be in one of the columns. A trigram index on them serves words of three letters or more. */
function containing<Column extends string>(words: string[], ...columns: Column[]): { AND: { OR: object[] }[] } {
  return {
    AND: words.map((word) => ({
      OR: columns.map((column) => ({ [column]: { contains: word, mode: 'insensitive' } })),
    })),
  };
}

export const search = queryField((t) => {
  t.nonNull.list.nonNull.field('search', {
    type: 'SearchResult',
    description: 'The posts, comments and jobs that contain every word, in any case, newest first.',
    args: {
      text: nonNull(stringArg({ description: `From 1 to ${MAX_WORDS} words, or parts of words.` })),
      take: intArg({ default: 20, description: 'How many to return.' }),
    },
    async resolve(_, args, ctx, info) {
      const words = [...new Set(args.text.match(/\S+/g))];
      const take = Number(args.take);
      if (words.length === 0 || words.length > MAX_WORDS) {
        throw errorAt('BAD_USER_INPUT', ['text'], `Give from 1 to ${MAX_WORDS} words.`);
      }
      if (take < 0) throw errorAt('BAD_USER_INPUT', ['take'], 'This cannot be negative.');

      // A rank by relevance would draw on statistics of hidden rows. Ids rise with time, across models too.
      const newest = { orderBy: { id: 'desc' }, take } as const;
      const { post, comment, job } = ctx.planned(info);
      const found = [
        ...(await post.findMany({ where: containing(words, 'title', 'content'), ...newest })),
        ...(await comment.findMany({ where: containing(words, 'body'), ...newest })),
        ...(await job.findMany({ where: containing(words, 'title', 'example'), ...newest })),
      ];
      return found.sort((a, b) => (a.id < b.id ? 1 : -1)).slice(0, take);
    },
  });
});
