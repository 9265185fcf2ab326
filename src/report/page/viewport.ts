import { button, html, svg } from "./dom.js";
import type { Area, Picture } from "./picture.js";

const MIN_SCALE = 0.05;
const MAX_SCALE = 3;
const MAX_FITTED_SCALE = 1.15;
const READABLE_SCALE = 0.75;
/** A pointer that moves less than this while it is down has clicked. */
const DRAG_PIXELS = 4;

/** Shows a picture, which can be dragged and zoomed. */
export class Viewport {
  readonly element: HTMLElement;
  private readonly layer = svg("g", {});
  private readonly canvas = svg("svg", { "aria-label": "Call graph" }, this.layer);
  private picture: Picture | undefined;
  /** The point of the picture that is in the middle. */
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor(onBackgroundClick: () => void) {
    const tools = html(
      "div",
      { class: "tools" },
      button({ "aria-label": "Zoom in" }, () => this.zoom(1.4), "+"),
      button({ "aria-label": "Zoom out" }, () => this.zoom(1 / 1.4), "−"),
      button({}, () => this.fit(), "Fit"),
    );
    this.element = html("div", { class: "viewport" }, this.canvas, tools);
    this.canvas.addEventListener("wheel", (event) => this.onWheel(event), { passive: false });
    this.followDrags(onBackgroundClick);
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  show(picture: Picture): void {
    this.picture = picture;
    this.layer.replaceChildren(picture.element);
    this.fit();
  }

  /** Moves only if the area is out of sight or too small to read. */
  reveal({ x, y, width, height }: Area): void {
    const { clientWidth, clientHeight } = this.element;
    const isInSight =
      (2 * Math.abs(x - this.x) + width) * this.scale < clientWidth &&
      (2 * Math.abs(y - this.y) + height) * this.scale < clientHeight;
    if (isInSight && this.scale >= READABLE_SCALE * 0.8) return;
    [this.x, this.y, this.scale] = [x, y, Math.max(this.scale, READABLE_SCALE)];
    this.draw();
  }

  private fit(): void {
    if (!this.picture) return;
    const { x, y, width, height } = this.picture.area;
    const { clientWidth, clientHeight } = this.element;
    [this.x, this.y] = [x, y];
    this.scale = Math.max(MIN_SCALE, Math.min(clientWidth / width, clientHeight / height, MAX_FITTED_SCALE));
    this.draw();
  }

  /** The point that is `right` and `down` from the middle stays where it is. */
  private zoom(factor: number, right = 0, down = 0): void {
    const scale = Math.min(Math.max(this.scale * factor, MIN_SCALE), MAX_SCALE);
    this.x += right / this.scale - right / scale;
    this.y += down / this.scale - down / scale;
    this.scale = scale;
    this.draw();
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top, width, height } = this.element.getBoundingClientRect();
    this.zoom(
      Math.exp(-event.deltaY / 500),
      event.clientX - left - width / 2,
      event.clientY - top - height / 2,
    );
  }

  private followDrags(onBackgroundClick: () => void): void {
    let last: PointerEvent | undefined;
    let isDrag = false;
    this.canvas.addEventListener("pointerdown", (event) => ([last, isDrag] = [event, false]));
    this.canvas.addEventListener("pointermove", (event) => {
      if (!last || event.buttons === 0) return;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (!isDrag && Math.hypot(right, down) < DRAG_PIXELS) return;
      // Once the pointer is captured, the click that ends the drag comes here and not to a box.
      this.canvas.setPointerCapture(event.pointerId);
      [last, isDrag] = [event, true];
      this.x -= right / this.scale;
      this.y -= down / this.scale;
      this.draw();
    });
    this.canvas.addEventListener("click", () => isDrag || onBackgroundClick());
  }

  private draw(): void {
    const { clientWidth, clientHeight } = this.element;
    const middle = `translate(${clientWidth / 2} ${clientHeight / 2})`;
    this.layer.setAttribute("transform", `${middle} scale(${this.scale}) translate(${-this.x} ${-this.y})`);
  }
}
