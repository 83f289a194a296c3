export const CREATE_JOB = /* GraphQL */ `
  mutation CreateJob($data: JobCreateInput!) {
    createOneJob(data: $data) {
      id
      title
      selections(orderBy: { question: asc }) {
        id
        question
      }
      tags {
        id
        name
      }
    }
  }
`;

export const QUESTIONS = /* GraphQL */ `
  query Questions($job: ID!, $after: String) {
    selectionsConnection(where: { jobId: { equals: $job } }, orderBy: { question: asc }, first: 2, after: $after) {
      edges {
        cursor
        node {
          id
          question
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
`;

export const EDITABLE_JOB = /* GraphQL */ `
  query EditableJob($id: ID!) {
    job(where: { id: $id }) {
      title
      example
      status
      meta
    }
  }
`;

export const SAVE_JOB = /* GraphQL */ `
  mutation SaveJob($id: ID!, $data: JobUpdateInput!) {
    updateOneJob(where: { id: $id }, data: $data) {
      id
      title
      meta
      version
    }
  }
`;

export const ACTIVITY = /* GraphQL */ `
  subscription Activity {
    activity {
      __typename
      ... on PostPublished {
        post {
          id
          title
        }
      }
    }
  }
`;

export const LETTERS = ['a', 'b', 'c', 'd', 'e'];

export const jobAsking = (questions: string[]) => ({
  title: 'Gardener',
  meta: { __typename: 'Mine' },
  selections: { create: questions.map((question) => ({ question })) },
  tags: { connectOrCreate: [{ where: { name: 'outdoors' }, create: { name: 'outdoors' } }] },
});

export const BLANK_SECOND_QUESTION = {
  code: 'BAD_USER_INPUT',
  validationErrors: [{ path: ['data', 'selections', 'create', 1, 'question'], message: 'This cannot be blank.' }],
};
