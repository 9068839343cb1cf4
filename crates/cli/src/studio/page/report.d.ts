// The report's drawing code, which the server gives as `report.js`.

/** The room for an axis at the left of a plot, in pixels. */
export const GUTTER: number;
export const TOP_HERTZ: number;

export function colour(name: string): string;

export function spectrogram(
  samples: Float32Array,
  rate: number,
  topHertz: number,
  columns: number,
  colour: string,
): HTMLCanvasElement;

export class Plot {
  constructor(
    id: string,
    duration: number,
    low: number,
    high: number,
    above?: number,
    below?: number,
  );
  right: number;
  top: number;
  bottom: number;
  height: number;
  pen: CanvasRenderingContext2D;
  x: (time: number) => number;
  y: (value: number) => number;
  box(
    left: number,
    top: number,
    right: number,
    bottom: number,
    colour: string,
    opacity?: number,
  ): void;
  text(
    words: string,
    x: number,
    y: number,
    align?: CanvasTextAlign,
    colour?: string,
    font?: string,
  ): void;
  axis(values: number[], words?: (value: number) => string): void;
  line(points: number[][], colour: string, width?: number): void;
}
