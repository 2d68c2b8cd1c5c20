// What Python sends. piimr/scene/primitives/marks.py and words.py explain each field.

/** @typedef {Float64Array | Float32Array | Int32Array | number[]} Numbers */
/** @typedef {[string, string]} Themed A colour on light paper, and on dark. */
/** @typedef {number[]} Box West, south, east, north. */
/** @typedef {[number, number]} Point */
/** @typedef {[first: number, stop: number, opacity: number]} Piece */

/**
 * @typedef {object} Style
 * @property {"points" | "line" | "area" | "text" | "field"} kind
 * @property {Themed | null} stroke
 * @property {Themed | null} fill
 * @property {number} width
 * @property {number[]} dash
 * @property {string} marker
 * @property {number} size
 * @property {number} opacity
 * @property {number} z
 * @property {"above" | "left" | "centre"} align
 * @property {boolean} glides
 * @property {string} label
 */

/**
 * @typedef {object} Mark
 * @property {string} layer
 * @property {Numbers} points x, y, x, y, ...
 * @property {Style} style
 * @property {number | Numbers} born
 * @property {number | Numbers} dies
 * @property {string} past
 * @property {Numbers} [sizes]
 * @property {string[]} [labels]
 * @property {Numbers} [ids]
 * @property {import("./timing.js").Track} [track]
 * @property {boolean} rises
 * @property {string} [colours]
 * @property {[string, ...(Numbers | string[])[]]} [tip]
 * @property {string} [drag]
 * @property {string} along
 */

/** @typedef {{window: Box, marks: Mark[]}} Patch A map's ground, made for one window. */

/**
 * @typedef {object} Panel
 * @property {Mark[]} marks
 * @property {Patch[]} patches The first is for the whole map.
 * @property {Box} window
 * @property {string} title
 * @property {string} x_label
 * @property {string} y_label
 * @property {[number, string][][]} ticks
 * @property {Numbers | null} stretch
 * @property {string} unit
 * @property {boolean} degrees
 * @property {[Numbers, Numbers] | null} focus
 * @property {Box | null} action
 * @property {[number, number][]} steps
 * @property {string | string[]} layer
 * @property {Numbers | null} seek
 * @property {[string, Style][]} legend
 */

/** @typedef {{kind: "words", template: string, fields: Record<string, [Numbers, string[]]>}} Words */
/** @typedef {{kind: "chips", track: import("./timing.js").Track, symbol: string, most: number}} Chips */
/**
 * @typedef {object} Listing
 * @property {"listing"} kind
 * @property {string[]} lines
 * @property {Numbers} lit
 * @property {number | null} broken
 * @property {boolean} is_source
 * @property {string[] | null} numbers
 */

/** @typedef {{kind: "values", rows: Value[]}} Values */
/**
 * @typedef {object} Value
 * @property {string} name
 * @property {Numbers} starts
 * @property {Numbers} is_set
 * @property {[string, ...(Numbers | string[])[]]} wording
 * @property {Record<string, string>} layers
 * @property {boolean} is_sampled
 */

/**
 * @typedef {object} Look
 * @property {Record<string, Point[]>} markers
 * @property {Record<"paper" | "ink" | "faint", Themed>} colours
 * @property {[number, number][]} ages
 * @property {number} faded
 * @property {string[]} searching The layers that show what a step looks at.
 */

/**
 * @typedef {object} Scene
 * @property {Panel[][]} slots
 * @property {(Words | Listing | Chips | Values)[]} text
 * @property {number} length
 * @property {Record<string, Numbers>} jumps
 * @property {Record<string, string[]>} hides
 * @property {string[]} optional
 * @property {string[]} switches
 * @property {string[]} rivals
 * @property {string} hint
 * @property {Look} look
 */

/** @typedef {Record<string, unknown> & {kind: string}} Request */

/**
 * The part of anywidget's model that is used.
 * @typedef {object} Model
 * @property {(name: string) => any} get
 * @property {(name: string, value: unknown) => void} set
 * @property {() => void} save_changes
 * @property {(event: string, callback: (...args: any[]) => void) => void} on
 * @property {(event: string, callback: (...args: any[]) => void) => void} off
 * @property {(message: object, callbacks?: undefined, buffers?: ArrayBuffer[]) => void} send
 */

/**
 * What a player tells Python. A saved page has no host.
 * @typedef {object} Host
 * @property {(request: Request) => Promise<Patch | undefined>} ask
 * @property {(name: "step" | "hidden", value: unknown) => void} report
 */

export {};
