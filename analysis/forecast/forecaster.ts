// Learns from races in order, so that a forecast cannot use a race that it has not been given yet.
// docs/forecast.md has the method.
import { fitChoices, scoreOf, type Ranking } from './choice-model.ts';
import { Form, PRIOR_WEIGHTS, type Features } from './form.ts';
import { finishersOf, type Chances, type Race, type Starter } from './race.ts';
import { sharpnessFor, simulate } from './simulate.ts';

const RACES_FITTED = 200;
const HALF_LIFE_RACES = 60;

type Lesson = Record<keyof Features, Omit<Ranking, 'weight'>[]>;

export class Forecaster {
  private readonly form = new Form();
  private readonly lessons: Lesson[] = [];
  private weights = PRIOR_WEIGHTS;

  learn(race: Race): void {
    const features = this.form.featuresOf(race);
    const cars = race.cars.map((car, at) => ({ ...car, ...features[at]! }));
    const order = finishersOf(cars);
    const running = PRIOR_WEIGHTS.risk.map(() => 0);
    this.lessons.push({
      pace: [{ options: order.map(({ pace }) => pace), sharpness: sharpnessFor(order.length) }],
      risk: cars.map(({ risk, hasFinished }) => ({
        options: hasFinished ? [running, risk] : [risk, running],
        sharpness: [1],
      })),
    });
    this.form.add(race);
  }

  /** Each car's pace score, and its chance of not finishing. */
  rate(race: Race<Starter>): { scores: number[]; risks: number[] } {
    const recent = this.lessons.slice(-RACES_FITTED).reverse();
    const fitted = (what: keyof Features): number[] =>
      fitChoices(
        recent.flatMap((lesson, ago) => {
          const weight = 0.5 ** (ago / HALF_LIFE_RACES);
          return lesson[what].map(({ options, sharpness }) => ({ options, sharpness, weight }));
        }),
        PRIOR_WEIGHTS[what],
        this.weights[what],
      );
    const { pace, risk } = (this.weights = { pace: fitted('pace'), risk: fitted('risk') });
    const features = this.form.featuresOf(race);
    return {
      scores: features.map((car) => scoreOf(car.pace, pace)),
      risks: features.map((car) => 1 / (1 + Math.exp(-scoreOf(car.risk, risk)))),
    };
  }

  forecast(race: Race<Starter>): Chances[] {
    const { scores, risks } = this.rate(race);
    return simulate(scores, risks);
  }
}
