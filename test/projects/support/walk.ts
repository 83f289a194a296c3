import { randomUUID } from 'node:crypto';
import {
  buildClientSchema,
  getIntrospectionQuery,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  getNullableType,
  type GraphQLInputField,
} from 'graphql';

type Request = (query: string, variables?: object) => Promise<{ data?: any; errors?: readonly any[] }>;

const fieldsOf = (type: any): GraphQLInputField[] => Object.values((getNamedType(type) as any).getFields());
const isLeaf = ({ type }: { type: any }) => isLeafType(getNamedType(type));
const leavesOf = (type: any) =>
  fieldsOf(type)
    .filter((field: any) => isLeaf(field) && field.args.length === 0)
    .map(({ name }) => name)
    .join(' ');

let made = 0;

/** Values to try in turn. Introspection does not say that a string is an address, or bits. */
function candidatesFor({ type }: GraphQLInputField): unknown[] {
  const named = getNamedType(type);
  const n = ++made;
  const day = new Date(Date.UTC(2026, 0, n)).toISOString();
  const texts = [randomUUID(), `t${n}`, 'a', '101', '192.0.2.1'];
  const values = isEnumType(named)
    ? [named.getValues().at(-1)!.name]
    : {
        ID: texts,
        String: texts.slice(1),
        Int: [n],
        Float: [n],
        BigInt: [`${n}`],
        Decimal: [`${n}.5`, `${n}`, '0.5'],
        Boolean: [false],
        DateTime: [day],
        JSON: [{ n }],
        Bytes: [btoa(`${n}`)],
      }[named.name]!;
  return isListType(getNullableType(type)) ? values.map((value) => [value]) : values;
}

/**
 * Creates, reads with its relations, updates and deletes a record of every model, knowing only what introspection says.
 * `whileFull` runs when all the records are there.
 */
export async function walkEveryModel(request: Request, whileFull = async () => {}) {
  const schema = buildClientSchema((await request(getIntrospectionQuery())).data);
  const [queries, mutations] = [schema.getQueryType()!.getFields(), schema.getMutationType()!.getFields()];
  const models = Object.keys(mutations).flatMap((name) => /^deleteMany(.+)/.exec(name)?.[1] ?? []);
  const counts = { models: models.length, created: 0, read: 0, updated: 0, deleted: 0 };
  const failures: string[] = [];
  const rows = new Map<string, any>();

  const queryFor = (model: string, input: string) =>
    Object.values(queries).find(({ args }) =>
      args.some(({ name, type }) => name === 'where' && getNamedType(type).name === model + input),
    )!;
  const whereOf = (model: string, row: any) => {
    const [key] = fieldsOf(schema.getType(`${model}WhereUniqueInput`)).filter((field) =>
      (isLeaf(field) ? [field] : fieldsOf(field.type)).every(({ name }) => row[name] != null),
    );
    return {
      [key.name]: isLeaf(key)
        ? row[key.name]
        : Object.fromEntries(fieldsOf(key.type).map(({ name }) => [name, row[name]])),
    };
  };

  async function mutate(name: string, fixed: any, tried: Record<string, unknown[]> = {}): Promise<any> {
    const { args, type } = mutations[name];
    const given = args.filter((argument) => argument.name in fixed);
    const text = `mutation(${given.map((a) => `$${a.name}: ${a.type}`)}) { row: ${name}(${given.map((a) => `${a.name}: $${a.name}`)}) { ${leavesOf(type)} } }`;
    const chosen = Object.fromEntries(Object.entries(tried).map(([field, values]) => [field, values[0]]));
    const { data, errors } = await request(text, {
      ...fixed,
      ...(fixed.data && { data: { ...fixed.data, ...chosen } }),
    });
    if (!errors) return data.row;
    const refused = (errors[0].extensions.validationErrors ?? [])
      .map(({ path }: any) => tried[path[1]])
      .filter((values: any) => values?.length > 1);
    if (refused.length === 0) return void failures.push(`${name}: ${errors[0].extensions.code} ${errors[0].message}`);
    for (const values of new Set<unknown[]>(refused)) values.shift();
    return mutate(name, fixed, tried);
  }

  const begun = new Set<string>();
  async function create(model: string): Promise<any> {
    if (rows.has(model)) return rows.get(model);
    // On a cycle of required relations, or without a create operation, a record must be there already.
    if (begun.has(model) || !mutations[`createOne${model}`]) {
      const list = Object.values(queries).find(({ type }) =>
        [`[${model}!]!`, `[${model}Record!]!`].includes(String(type)),
      )!;
      return (await request(`{ rows: ${list.name} { ${leavesOf(list.type)} } }`)).data.rows[0];
    }
    begun.add(model);
    const fields = fieldsOf(mutations[`createOne${model}`].args.find(({ name }) => name === 'data')!.type);
    const data: any = {};
    for (const field of fields.filter((each) => !isLeaf(each) && isNonNullType(each.type))) {
      const target = getNamedType(fieldsOf(field.type).find(({ name }) => name === 'connect')!.type).name.replace(
        'WhereUniqueInput',
        '',
      );
      const other = await create(target);
      if (other) data[field.name] = { connect: whereOf(target, other) };
    }
    const row = await mutate(
      `createOne${model}`,
      { data },
      Object.fromEntries(fields.filter(isLeaf).map((field) => [field.name, candidatesFor(field)])),
    );
    if (row) rows.set(model, row);
    return row;
  }
  for (const model of models) if (!begun.has(model)) await create(model);
  counts.created = rows.size;
  // With no listed key, a record cannot be named again.
  for (const model of rows.keys()) if (!schema.getType(`${model}WhereUniqueInput`)) rows.delete(model);

  for (const [model, row] of rows) {
    const { name, type } = queryFor(model, 'WhereUniqueInput');
    const relations = fieldsOf(type).filter((field) => !isLeaf(field) && !/(Connection|Aggregate)_*$/.test(field.name));
    const selection = `${leavesOf(type)} ${relations.map((field) => `${field.name} { ${leavesOf(field.type)} }`).join(' ')}`;
    const { data, errors } = await request(
      `query($where: ${model}WhereUniqueInput!) { row: ${name}(where: $where) { ${selection} } }`,
      { where: whereOf(model, row) },
    );
    if (errors || Object.keys(row).some((key) => JSON.stringify(data.row?.[key]) !== JSON.stringify(row[key])))
      failures.push(`${name}: ${JSON.stringify(errors ?? data)}`);
    else counts.read += 1;
  }

  for (const [model, row] of rows) {
    const input = mutations[`updateOne${model}`]?.args.find(({ name }) => name === 'data')!.type;
    const keys = JSON.stringify(
      fieldsOf(schema.getType(`${model}WhereUniqueInput`)).map(({ name, type }) =>
        isInputObjectType(type) ? Object.keys(type.getFields()) : name,
      ),
    );
    const plain = input ? fieldsOf(input).filter((field) => isLeaf(field) && !keys.includes(`"${field.name}"`)) : [];
    const tried = Object.fromEntries(plain.map((field) => [field.name, candidatesFor(field)]));
    if (input && (await mutate(`updateOne${model}`, { where: whereOf(model, row), data: {} }, tried)))
      counts.updated += 1;
  }

  await whileFull();
  for (const [model, row] of [...rows].reverse())
    if (await mutate(`deleteOne${model}`, { where: whereOf(model, row) })) counts.deleted += 1;
  return { ...counts, failures };
}
