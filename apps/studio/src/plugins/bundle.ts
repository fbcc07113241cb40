/** The user's plugins, as `ncflow studio --plugin` puts them in the page: CommonJS, since workers have no import maps. */
export interface PluginBundle {
  /** The modules that were named, by their place in `modules`. */
  readonly entries: readonly number[];
  readonly modules: readonly {
    readonly name: string;
    readonly code: string;
    /** The place of each local file that it imports. */
    readonly imports: Readonly<Record<string, number>>;
  }[];
}

export const servedPlugins = (): PluginBundle | undefined =>
  JSON.parse(document.getElementById('plugins')?.textContent ?? 'null') ?? undefined;
