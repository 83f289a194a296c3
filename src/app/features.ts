export * as activity from './activity';
export * as charts from './charts/fields';
export * as search from './search';
