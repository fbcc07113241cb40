import type { ReactElement } from 'react';

/** A remedy that one click applies. */
export interface Remedy {
  readonly label: string;
  apply(): void;
}

export const OfferButton = ({ remedy: { label, apply } }: { readonly remedy: Remedy }): ReactElement => (
  <button
    type="button"
    className="offer"
    title="Sets oversample in the link. Lengths that you gave in samples stay as they are, and so last less long."
    onClick={(event) => {
      // In a block's bubble, the click would also select the block.
      event.stopPropagation();
      apply();
    }}
  >
    {label}
  </button>
);
