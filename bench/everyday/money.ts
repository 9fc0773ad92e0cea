export function isTaxed(price: number): boolean {
  return Math.round(price * 100) > 1000;
}
