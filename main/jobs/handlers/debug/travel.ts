import type { DebugSession, Position } from "../../../../core/rules";
import type { Moment } from "../../../ipc/calls/debug";
import type { Travel } from "../../../ipc/debugSchema";

export function travelTo(session: DebugSession, travel: Travel): Moment {
  const position = moveCursor(session, travel);
  const next = session.steps({ after: 1 }).at(1);
  return {
    position,
    isRowOver: !next || (position.row !== null && next.row !== position.row),
    marks: session.marks(),
    stack: session.stack(),
    factCounts: session.factCounts(),
    printedCount: session.printed({ limit: 0 }).total,
  };
}

function moveCursor(session: DebugSession, travel: Travel): Position {
  switch (travel.to) {
    case "here":
      return session.position();
    case "next":
      return session.move(travel.move, travel.direction);
    case "step":
      return session.jump(travel.step);
    case "line":
      return session.runToLine(travel.line, travel.direction);
    case "row": {
      const start = session.jumpToRow(travel.row);
      return travel.end ? session.jump(lastStepOfRow(session, start)) : start;
    }
  }
}

function lastStepOfRow(session: DebugSession, start: Position): number {
  let [low, high] = [start.step, session.overview().lastStep];
  while (low < high) {
    const step = Math.ceil((low + high) / 2);
    if (session.steps({ step })[0].row === start.row) low = step;
    else high = step - 1;
  }
  return low;
}
