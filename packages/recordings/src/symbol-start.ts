export { findPhase, findSymbolStart, type SymbolStart } from '@ncflow/ofdm/internal';
