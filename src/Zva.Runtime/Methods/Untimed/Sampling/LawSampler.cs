using Zva.Budgets;
using Zva.Chains;
using Zva.Engine;
using Zva.Statistics;
using Zva.Tables;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>Samples a law from its table, and on the plain path beyond it.</summary>
/// <param name="table">The table.</param>
/// <param name="start">Which of the table's starting states the runs start in.</param>
internal sealed class LawSampler(LawTable table, int start = 0) : Sampler
{
    public override double GreatestValue => table.Law is { Rule: Rule.None, Passage.Reward: Reward.Hit } ? 1 : double.NaN;

    public override Worker NewWorker() => table.RowOf(start) >= 0 ? new Tabled(table, start) : new Untabled(table, start);

    private sealed class Tabled(LawTable table, int start) : TableWorker(table.Jumps, table.RowOf(start))
    {
        private PlainPath? beyond;

        protected override double Finish(int exit, double weight, ref RandomStream random, ref Meter meter) =>
            (beyond ??= new(table)).Run(exit, weight, ref random, ref meter);
    }

    private sealed class Untabled(LawTable table, int start) : SerialWorker
    {
        private readonly PlainPath path = new(table);

        protected override double RunOnce(ref RandomStream random, ref Meter meter) => path.Run(start, 1, ref random, ref meter);
    }
}
