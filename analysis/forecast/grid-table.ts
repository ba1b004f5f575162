// The baseline forecast: each car finishes where it starts, with the chances that its grid slot has
// had so far.
import { sum } from '../../common/statistics.ts';
import { WITHIN, type Chances, type Race, type Starter } from './race.ts';

const LAST_SLOT = 20;

export class GridTable {
  /** For each grid slot, the finishing places that it has led to. */
  private readonly places: number[][] = [];

  learn({ cars }: Race): void {
    for (const { slot, place } of cars) (this.places[Math.min(slot, LAST_SLOT)] ??= []).push(place);
  }

  forecast({ cars }: Race<Starter>): Chances[] {
    const chance = (slot: number, within: number): number => {
      const places = this.places[Math.min(slot, LAST_SLOT)] ?? [];
      return (
        (places.filter((place) => place <= within).length + within / LAST_SLOT) /
        (places.length + 1)
      );
    };
    const allWins = sum(cars.map(({ slot }) => chance(slot, WITHIN.win)));
    return cars.map(({ slot }) => ({
      win: chance(slot, WITHIN.win) / allWins,
      podium: chance(slot, WITHIN.podium),
      topTen: chance(slot, WITHIN.topTen),
      expectedPlace: slot,
    }));
  }
}
