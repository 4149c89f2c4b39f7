export interface MenuItem {
  readonly title: string;
  readonly keys?: string;
  readonly unavailable?: string | false;
  run(): unknown;
}
