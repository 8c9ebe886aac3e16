import { InputError } from '@weak-iv/core';
import type { Axis, Row } from '../types.js';
import { labelList } from './expressions.js';
import type { Spec } from './theme.js';

export function requireDomain(label: string, domain: readonly number[] | undefined, log = false): void {
  if (domain?.length === 2 && domain.every(Number.isFinite) && domain[0] < domain[1] && (!log || domain[0] > 0)) return;
  const wanted = `two ${log ? 'positive' : 'finite'} numbers, the smaller first`;
  throw new InputError(`The domain of the axis "${label}" is [${domain}]; it must be ${wanted}.`);
}

/** A row's number, or null if it has none that can be drawn. */
export function numberIn(row: Row, field: string): number | null {
  const value = row[field] ?? null;
  if (value !== null && typeof value !== 'number') {
    throw new InputError(`The column "${field}" holds ${JSON.stringify(value)}; only numbers can be plotted.`);
  }
  return Number.isFinite(value) ? value : null;
}

/** A row's place on an axis. One far outside the domain is drawn nearer, where renderers still have precision. */
export function placeOn(axis: Axis, row: Row): number | null {
  const value = numberIn(row, axis.field);
  if (value === null || (axis.log && value <= 0)) return null;
  if (!axis.domain || axis.log) return value;
  const [low, high] = axis.domain;
  return Math.max(low - 100 * (high - low), Math.min(high + 100 * (high - low), value));
}

/** The Vega-Lite position channel of an axis that is `pixels` long. */
export function positionChannel(field: 'x' | 'y', axis: Omit<Axis, 'field'>, pixels: number): Spec {
  const { ticks, domain, log } = axis;
  const labels = labelList(ticks?.map((tick) => tick.label) ?? []);
  const values = ticks?.map((tick) => tick.value);
  const marks = ticks
    ? { values, labelExpr: `${labels}[indexof(${JSON.stringify(values)}, datum.value)]` }
    : { tickCount: Math.max(4, Math.round(pixels / (field === 'x' ? 70 : 50))), format: log ? ',~g' : undefined };
  return {
    field,
    type: 'quantitative',
    scale: { type: log ? 'log' : 'linear', domain, nice: field === 'y' && !domain, zero: log ? undefined : false },
    axis: { title: axis.label || null, labelOverlap: !ticks || 'greedy', ...marks },
  };
}
