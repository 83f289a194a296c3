import {
  GraphQLError,
  Kind,
  OperationTypeNode,
  type ASTVisitor,
  type DirectiveNode,
  type SelectionSetNode,
  type ValidationContext,
} from 'graphql';

/** graphql-js 16 finds out only while executing that a schema has no mutations, or no subscriptions. */
export function KnownOperationTypesRule(context: ValidationContext): ASTVisitor {
  return {
    OperationDefinition(node) {
      if (!context.getSchema().getRootType(node.operation)) {
        context.reportError(new GraphQLError(`This API has no ${node.operation}s.`, { nodes: node }));
      }
      return false;
    },
  };
}

/** True for every `@skip` and `@include` but `@skip(if: false)` and `@include(if: true)`, which do nothing. */
function mayExclude({ name, arguments: args }: DirectiveNode): boolean {
  if (name.value !== 'skip' && name.value !== 'include') return false;
  const condition = args?.find((argument) => argument.name.value === 'if')?.value;
  return condition?.kind !== Kind.BOOLEAN || condition.value === (name.value === 'skip');
}

/**
 * A subscription has exactly one root field, so no directive may leave out any of its root selection. graphql-js 16
 * throws on such a document: while validating it if the condition is a variable, and else while subscribing.
 */
export function UnconditionalSubscriptionRule(context: ValidationContext): ASTVisitor {
  return {
    Document({ definitions }) {
      const roots = new Set<SelectionSetNode>();
      for (const definition of definitions) {
        if (definition.kind === Kind.OPERATION_DEFINITION && definition.operation === OperationTypeNode.SUBSCRIPTION) {
          roots.add(definition.selectionSet);
        }
      }
      // The loop also reaches the fragments that it adds, each once, so a cycle among them does no harm.
      for (const { selections } of roots) {
        for (const selection of selections) {
          for (const directive of selection.directives?.filter(mayExclude) ?? []) {
            const message = `A subscription cannot use "@${directive.name.value}" at its top level. Move it to a field inside.`;
            context.reportError(new GraphQLError(message, { nodes: directive }));
          }
          if (selection.kind === Kind.FIELD) continue;
          const fragment =
            selection.kind === Kind.INLINE_FRAGMENT ? selection : context.getFragment(selection.name.value);
          if (fragment) roots.add(fragment.selectionSet);
        }
      }
      return false;
    },
  };
}
