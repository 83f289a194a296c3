import { isNumeric, isSortable, nextSerial, type Column, type Model } from './model';

// A figure about many rows, such as a sum, is described as a column. Filters, orders and outputs then work on it as it is.

export const STATISTICS = ['_min', '_max', '_sum', '_avg'] as const;
export type Statistic = (typeof STATISTICS)[number];
export type FigureName = '_count' | Statistic;
export const FIGURE_NAMES = ['_count', ...STATISTICS] as const;

export function hasFigure(column: Column, statistic: FigureName): boolean {
  if (statistic === '_count') return true;
  if (statistic === '_sum' || statistic === '_avg') return isNumeric(column);
  const lacksMinimum = ['Boolean', 'Uuid', 'Bytes'].includes(column.type) || /Bit$/.test(column.native ?? '');
  return isSortable(column) && !lacksMinimum;
}

function typeOf(of: Column | undefined, statistic: FigureName): Pick<Column, 'type' | 'native' | 'enum'> {
  if (!of || statistic === '_count') return { type: 'Int' };
  if (statistic === '_min' || statistic === '_max') return { type: of.type, native: of.native, enum: of.enum };
  // A sum of Ints may pass 32 bits, and a mean is seldom whole.
  return { type: of.type === 'Decimal' || (of.type === 'BigInt' && statistic === '_sum') ? of.type : 'Float' };
}

const made = new WeakMap<Column | Model, Map<FigureName, Column>>();

/** A statistic of a column, or with `_count` and a model, the number of rows. */
export function figureOf(subject: Column | Model, statistic: FigureName): Column {
  const figures = made.get(subject) ?? new Map<FigureName, Column>();
  let figure = figures.get(statistic);
  if (!figure) {
    const [model, of] = 'model' in subject ? [subject.model, subject] : [subject, undefined];
    figure = {
      ...typeOf(of, statistic),
      ...{ model, serial: nextSerial(), name: of?.name ?? '_all', dbName: '', figure: { of, statistic } },
      ...{ isList: false, isRequired: statistic === '_count', isListed: false, isUpdatedAt: false },
      ...{ nativeArgs: [], relations: [] },
    };
    made.set(subject, figures.set(statistic, figure));
  }
  return figure;
}
