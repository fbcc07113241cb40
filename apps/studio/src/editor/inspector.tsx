import type { Link, LinkSpec } from '@ncflow/core';
import { seedSchema } from '@ncflow/core/internal';
import { linkPresets, linkSchema, measuredBand, presetName, readLink } from '@ncflow/link';
import { type JsonSchema, jsonSchemaOf } from '@ncflow/validation';
import { type ReactElement, useMemo } from 'react';
import { linkFieldsOf } from '../model/offer.js';
import { BlockForm } from './block-form.js';
import type { Editor } from './editor.js';
import { Field } from './field.js';
import { OfferButton } from './offer-button.js';

const linkFields = Object.entries(jsonSchemaOf(linkSchema).properties ?? {}) as [string, JsonSchema][];
const presetField: JsonSchema = { enum: Object.keys(linkPresets), description: 'A numerology to start from' };
const seedField = jsonSchemaOf(seedSchema);

/** A preset replaces the numerology, and leaves what is sent on it and how it is tested. */
function withPreset(preset: unknown, { modulation, oversample, standard, powerDbm }: Record<string, unknown>): unknown {
  const kept = Object.entries({ modulation, oversample, standard, powerDbm }).filter(
    ([, value]) => value !== undefined,
  );
  return kept.length > 0 ? { preset, ...Object.fromEntries(kept) } : preset;
}

/** What is at fault is shown by the run. */
function unlessRefused<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const tryLink = (spec: LinkSpec | undefined): Link | undefined => unlessRefused(() => readLink(spec as LinkSpec));

/** The block at the head of this one's main inputs. A loop, which may be there while editing, ends the search. */
function sourceOf({ view: { edges } }: Editor, id: string): string {
  return edges.reduce((head) => edges.find(({ to, port }) => to === head && port === 'in')?.from ?? head, id);
}

function LinkForm({
  editor: { flowgraph, remedy, change },
  link,
}: {
  readonly editor: Editor;
  readonly link?: Link;
}): ReactElement {
  const given = linkFieldsOf(flowgraph.link);
  const fallbacks: Record<string, unknown> = {
    oversample: 1,
    measurementBandwidthHz: link && measuredBand(link).bandwidthHz,
    ...unlessRefused(() => linkPresets[presetName(given.preset)]),
  };
  const setLink = (spec: unknown): void => change({ ...flowgraph, link: spec as LinkSpec });
  return (
    <div className="form">
      <Field
        name="preset"
        schema={presetField}
        value={given.preset}
        onChange={(name) => setLink(name ? withPreset(name, given) : { ...link })}
      />
      {remedy && (
        <p data-level="warning">
          The sample rate is too low for this flowgraph.
          <OfferButton remedy={remedy} />
        </p>
      )}
      {linkFields.map(([name, schema]) => (
        <Field
          key={name}
          name={name}
          schema={schema}
          value={given[name]}
          fallback={fallbacks[name]}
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
          {link.carriers.length} subcarriers in an FFT of {link.fftSize}, at {link.sampleRateHz / 1e6} MS/s.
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
