/** The error of the fit in each dry Grand Prix of some seasons, as the strategy's own answers give it. */
export async function fitErrors(cubes, seasons) {
  const { data } = await cubes.query('drives', {
    by: ['season', 'grand_prix', 'position', 'driver'],
    where: [`season=${seasons}`, 'session=race', 'pace_basis=model', 'position<=5'],
  });
  const errors = new Map();
  for (const { season, grand_prix: grandPrix, driver } of data) {
    if (errors.has(`${season} ${grandPrix}`)) continue;
    const { race } = await cubes.strategy({ season, grandPrix, driver, plans: ['as-run'] });
    if (race) errors.set(`${season} ${grandPrix}`, race.as_run.fit_error);
  }
  return errors;
}
