import type { Link, LinkSpec } from '@ncflow/core';
import { seedSchema } from '@ncflow/core/internal';
import { linkPresets, linkSchema, readLink } from '@ncflow/link';
import { type JsonSchema, jsonSchemaOf } from '@ncflow/validation';
import { type ReactElement, useMemo } from 'react';
import { BlockForm } from './block-form.js';
import type { Editor } from './editor.js';
import { Field } from './field.js';

const linkFields = Object.entries(jsonSchemaOf(linkSchema).properties ?? {}) as [string, JsonSchema][];
const presetField: JsonSchema = { enum: Object.keys(linkPresets), description: 'A numerology to start from' };
const seedField = jsonSchemaOf(seedSchema);

function tryLink(spec: LinkSpec | undefined): Link | undefined {
  try {
    return readLink(spec as LinkSpec);
  } catch {
    return undefined;
  }
}

/** The block at the head of this one's main inputs. A loop, which may be there while editing, ends the search. */
function sourceOf({ view: { edges } }: Editor, id: string): string {
  return edges.reduce((head) => edges.find(({ to, port }) => to === head && port === 'in')?.from ?? head, id);
}

function LinkForm({
  editor: { flowgraph, change },
  link,
}: {
  readonly editor: Editor;
  readonly link?: Link;
}): ReactElement {
  const given = (typeof flowgraph.link === 'string' ? { preset: flowgraph.link } : { ...flowgraph.link }) as Record<
    string,
    unknown
  >;
  const preset = (linkPresets[String(given.preset)] ?? {}) as unknown as Record<string, unknown>;
  const setLink = (spec: unknown): void => change({ ...flowgraph, link: spec as LinkSpec });
  return (
    <div className="form">
      <Field
        name="preset"
        schema={presetField}
        value={given.preset}
        onChange={(name) => setLink(name ?? { ...link })}
      />
      {linkFields.map(([name, schema]) => (
        <Field
          key={name}
          name={name}
          schema={schema}
          value={given[name]}
          fallback={preset[name]}
          onChange={(value) => setLink({ ...given, [name]: value })}
        />
      ))}
      <Field
        name="seed"
        schema={seedField}
        value={flowgraph.seed}
        onChange={(seed) => change({ ...flowgraph, seed: seed as number })}
      />
      {link && (
        <p className="hint">
          {link.carriers.length} subcarriers, at {link.sampleRateHz / 1e6} MS/s.
        </p>
      )}
    </div>
  );
}

export function Inspector({ editor }: { readonly editor: Editor }): ReactElement {
  const { flowgraph, selected } = editor;
  const link = useMemo(() => tryLink(flowgraph.link), [flowgraph.link]);
  const own = selected && tryLink(flowgraph.blocks[sourceOf(editor, selected)]?.link as LinkSpec | undefined);
  const showsLink = selected === undefined || editor.showsLink;
  return (
    <aside className="inspector" aria-label="Settings">
      <div role="tablist">
        <button
          type="button"
          role="tab"
          aria-selected={!showsLink}
          disabled={selected === undefined}
          onClick={() => editor.select(selected)}
        >
          Block{selected && `: ${selected}`}
        </button>
        <button type="button" role="tab" aria-selected={showsLink} onClick={editor.showLink}>
          Link
        </button>
      </div>
      {showsLink ? (
        <LinkForm editor={editor} link={link} />
      ) : (
        <BlockForm editor={editor} id={selected} link={own || link} />
      )}
    </aside>
  );
}
