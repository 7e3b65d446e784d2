/**
 * What the server sends. Points are metres, with y up.
 * @typedef {[number, number]} Point
 * @typedef {"good" | "idle" | "warning" | "fault"} Level
 * @typedef {"contact" | "near-miss" | "fault" | "stop" | "closest" | "cue"} MarkKind
 * @typedef {{name: string, kind: string, radius: number, half: Point, heading: number, outline?: Point[] | null, real: boolean,
 *   recorded: boolean}} Body
 * @typedef {{origin: Point, heading: number, cell: number, columns: number, rows: number, blocked: string}} GridMap
 * @typedef {{key: string, default: number, min: number, max: number, unit: string, help: string}} Parameter
 * @typedef {{name: string, isFormation: boolean, numbers: Parameter[]}} Behaviour
 * @typedef {{kind: MarkKind, tick: number, until: number, text: string}} Mark
 * @typedef {{headline: string, level: Level, lines: {label: string, text: string, level: Level}[]}} Verdict
 * @typedef {"checking" | "waiting" | "driving" | "at-marks" | "starting" | "running" | "finished" | "failed"} LabPhase
 * @typedef {{phase: LabPhase, failure: string | null, marks: {body: number, at: Point}[], misses: string[]}} Lab
 * @typedef {{condition: string, state: "to-do" | "valid" | "in-doubt" | "skipped", doubts: string[], notes: string[]}} StudyTrial
 * @typedef {{participant: string, participantPage: string | null, begun: number | null, nextTrial: number | null,
 *   lastTrial: number | null, questions: {name: string, answered: number, count: number} | null, breakSeconds: number | null,
 *   trials: StudyTrial[]}} Study
 * @typedef {{mode: "live", isOwned: boolean, canEdit: boolean, canEndTrial: boolean, isEditing: boolean, warnings: string[],
 *   builtIns: string[], behaviours: Behaviour[], faults: string[]}} LiveScene
 * @typedef {{mode: "replay", lastTick: number, marks: Mark[], latency: number[], file: string, seed: string,
 *   labels: [string, string][], startedAt: string, verdict: Verdict}} ReplayScene
 * @typedef {{type: "scene", name: string, hertz: number, guarded: boolean, cars: number, movers: number, arena: Point | null,
 *   map: GridMap | null, bodies: Body[], lines: Point[][], keys: {key: string, name: string, action: string}[],
 *   more: LiveScene | ReplayScene}} Scene
 * @typedef {{type: "set-up", obstacles: Point[], goals: Point[][], paths: Point[][], waypoints: Point[][], spares: number}} SetUp
 * @typedef {{type: "roadmap", points: Point[], links: number[][]}} Roadmap
 * @typedef {{name: string, level: Level, text: string, car: number | null}} HealthRow
 * @typedef {{name: string, value: Point, source: number | null}} Force
 * @typedef {{velocity: Point, turn: number | null}} Command
 * @typedef {{health: HealthRow, vehicle: string, wanted: Command, sent: Command, isGuarded: boolean, isHeld: boolean,
 *   insight: {kind: string, forces: Force[], heard: number[]} | null}} Inspection
 * @typedef {{cars: number | null, wheelchair: number | null}} Gaps
 * @typedef {{car: number, model: string, numbers: Record<string, number>, speed: number, maxSpeed: number}} Settings
 * @typedef {{isStopped: boolean, state?: string, stoppedBy?: string | null, stops?: number, latency?: number | null, log?: string[],
 *   verdict?: Verdict | null, file?: string | null, lab?: Lab | null, study?: Study | null, canUndo?: boolean, canRedo?: boolean,
 *   isPlaying?: boolean, earlier?: {time: number, gaps: Gaps}[]}} RunState
 * @typedef {{type: "status", tick: number, time: number, duration: number, cars: number, contacts: number, otherContacts: number,
 *   gaps: Gaps, routes: {car: number, waypoints: Point[]}[], scan: Point[],
 *   health: {cars: HealthRow[], devices: HealthRow[], nodes: HealthRow[]}, selected: Inspection | null, settings: Settings | null,
 *   more: RunState}} Status
 * @typedef {Scene | SetUp | Roadmap | Status | {type: "notice", text: string} | {type: "file", name: string, text: string}
 *   | {type: "idle"}} Message
 */

/**
 * What the page sends: see PageRequest.cs.
 * @typedef {(request: {do: string} & Record<string, unknown>) => void} Send
 */

export {};
