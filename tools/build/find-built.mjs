// A module hook that leads the tools' imports of `@ncflow/NAME/ENTRY` to the bundle.
export function resolve(specifier, context, next) {
  const [scope, name, entry = 'index'] = specifier.split('/');
  return next(
    scope === '@ncflow' ? new URL(`../../dist/${name}/${entry}.js`, import.meta.url).href : specifier,
    context,
  );
}
