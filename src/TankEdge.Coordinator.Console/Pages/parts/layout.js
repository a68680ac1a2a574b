// @ts-check
// Lays a network out from the top down to the plant. Branches stand side by side while they fit; those that do not go
// into further rows, which a trunk on the left collects. So no pipe ever crosses a box or another pipe.

/** @import { Place } from "../core/types.js" */

/**
 * @typedef {{place: Place | null, x: number, y: number, width: number, height: number}} Box The plant has no place.
 * @typedef {{width: number, height: number, outletX: number, boxes: Box[], pipes: number[][][]}} Block
 * @typedef {{width: number, tankHeight: number, otherHeight: number, gap: number}} Sizes
 */

const TRUNK = 10;
const DROP = 8;
const ARROW = 16;
const BELOW_ROW = 15;

/** @param {Place[]} places @param {number} widthMax @param {Sizes} sizes */
export function layOut(places, widthMax, sizes) {
  /** @param {Place | null} place @param {number} room @returns {Block} */
  function blockOf(place, room) {
    const feeders = places.filter((other) => other.drainsTo === (place?.id ?? "plant"));
    const rows = rowsOf(
      feeders.map((feeder) => blockOf(feeder, room - (feeders.length > 1 ? TRUNK : 0))),
      room,
    );
    const left = rows.length > 1 ? TRUNK : 0;
    const width = Math.max(sizes.width, ...rows.map((row) => left + widthOf(row)));
    /** @type {Block} */
    const block = { width, height: 0, outletX: width / 2, boxes: [], pipes: [] };
    rows.forEach((row, index) => {
      const floor = block.height + Math.max(...row.map((part) => part.height));
      const outlets = addRow(block, row, left, floor);
      const collector = floor + (feeders.length > 1 ? DROP : 0);
      const isLast = index === rows.length - 1;
      if (rows.length === 1) block.outletX = (outlets[0] + outlets[outlets.length - 1]) / 2;
      const end = rows.length > 1 ? 1 : block.outletX;
      for (const x of outlets)
        block.pipes.push([
          [x, floor],
          [x, collector],
          [end, collector],
        ]);
      if (index > 0)
        block.pipes.push([
          [end, block.height - BELOW_ROW],
          [end, collector],
        ]);
      if (isLast)
        block.pipes.push([
          [end, collector],
          [block.outletX, collector],
          [block.outletX, collector + ARROW],
        ]);
      block.height = collector + (isLast ? ARROW : BELOW_ROW);
    });
    const [x, y] = [block.outletX, block.height];
    if (rows.length > 0)
      block.pipes.push([
        [x - 4, y - 7],
        [x, y - 1],
        [x + 4, y - 7],
      ]);
    const height = place?.tank ? sizes.tankHeight : sizes.otherHeight;
    block.boxes.push({ place, x: x - sizes.width / 2, y, width: sizes.width, height });
    block.height += height;
    return block;
  }

  /** @param {Block[]} row */
  const widthOf = (row) => row.reduce((sum, part) => sum + part.width + sizes.gap, -sizes.gap);

  /** @param {Block[]} parts @param {number} room */
  function rowsOf(parts, room) {
    /** @type {Block[][]} */
    const rows = [];
    for (const part of parts.sort((one, other) => other.height - one.height)) {
      const row = rows.find((candidate) => widthOf([...candidate, part]) <= room - TRUNK);
      if (row) row.push(part);
      else rows.push([part]);
    }
    return rows;
  }

  /** Stands the parts on a floor, and returns where their outlets are.
   * @param {Block} block @param {Block[]} row @param {number} left @param {number} floor */
  function addRow(block, row, left, floor) {
    return row.map((part) => {
      const [dx, dy] = [left, floor - part.height];
      block.boxes.push(...part.boxes.map((box) => ({ ...box, x: box.x + dx, y: box.y + dy })));
      block.pipes.push(...part.pipes.map((pipe) => pipe.map(([x, y]) => [x + dx, y + dy])));
      left += part.width + sizes.gap;
      return dx + part.outletX;
    });
  }

  return blockOf(null, widthMax);
}

/** The arrows of overflows that stay in the network, from the side of one box to the side of another. They may pass
 * behind other boxes.
 * @param {Box[]} boxes @param {number} gap */
export function diversionsOf(boxes, gap) {
  return boxes.flatMap((from) => {
    const to = boxes.find((box) => (box.place?.id ?? "plant") === from.place?.overflowsTo);
    if (!to) return [];
    const side = to.x >= from.x + from.width ? 1 : -1;
    const [startX, startY] = [from.x + (side > 0 ? from.width : 0), from.y + from.height / 4];
    const inward = to.x + to.width <= from.x ? -1 : 1;
    const [endX, endY] = [to.x + (inward > 0 ? 0 : to.width), to.y + (3 * to.height) / 4];
    const laneX = endX - (inward * gap * 2) / 3;
    return [
      [
        [startX, startY],
        [laneX, startY],
        [laneX, endY],
        [endX, endY],
      ],
      [
        [endX - inward * 4, endY - 4],
        [endX, endY],
        [endX - inward * 4, endY + 4],
      ],
    ];
  });
}
