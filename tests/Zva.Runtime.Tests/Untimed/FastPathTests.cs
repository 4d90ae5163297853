using Zva.Budgets;
using Zva.Engine;
using Zva.Methods.Untimed;
using Zva.Methods.Untimed.Sampling;
using Zva.Statistics;
using static Zva.Tests.Untimed.Trials;

namespace Zva.Tests.Untimed;

public class FastPathTests
{
    private const int FewCells = 10;

    private static IModel Model => TestModels.Compile(MethodTests.Workshop);

    [Theory]
    [InlineData("Crude")]
    [InlineData("Sfb")]
    [InlineData("Bfb")]
    [InlineData("BestPath")]
    [InlineData("SingleType V3")]
    [InlineData("Dominant Plus")]
    [InlineData("Bfb PlusPlus")]
    public void A_whole_table_and_a_partial_one_agree_with_the_plain_path(string estimator) => Assert.All(["Mu", "Cost", "Outage"], name =>
    {
        var measure = Model.Measure(name);
        long runs = estimator == "Crude" ? 100_000 : 30_000;
        var plain = measure.Sample(estimator, runs, cells: 0);

        AssertNear(measure.Exact(), plain);
        Assert.All([FewCells, LawTable.MostCells], cells =>
        {
            var tabled = measure.Sample(estimator, runs, cells);
            AssertNear(measure.Exact(), tabled);
            Assert.InRange(tabled.RelativeVariance / plain.RelativeVariance, 0.7, 1.4);
        });
    });

    [Theory]
    [InlineData("Bfb", LawTable.MostCells)]
    [InlineData("Bfb", FewCells)]
    [InlineData("Sblr", 0)]
    [InlineData("SingleType Fitted", FewCells)]
    [InlineData("Dominant PlusPlus", LawTable.MostCells)]
    public void One_seed_gives_the_same_bits_on_any_number_of_threads(string estimator, int cells) => Assert.Single(
        new[] { 1, 2, 5 }.Select(threads => Model.Measure("Life").Sample(estimator, 10_000, cells, threads))
            .Select(estimate => (estimate.Value, estimate.Low, estimate.High)).Distinct());

    [Theory]
    [InlineData("Bfb", LawTable.MostCells)]
    [InlineData("Bfb", FewCells)]
    [InlineData("Sblr", 0)]
    [InlineData("SingleType", 0)]
    [InlineData("Dominant PlusPlus", FewCells)]
    public void A_warm_worker_allocates_nothing(string estimator, int cells)
    {
        var job = Job(Model.Measure("Mu"), Named(estimator));
        var worker = UntimedMethods.Plan(job, cells).Parts[0].NewWorker();
        double[] values = new double[4096];
        long Allocated()
        {
            var random = new RandomStream(1, 0, 0);
            var meter = new Meter(job.Budget);
            long before = GC.GetAllocatedBytesForCurrentThread();
            worker.Run(ref random, values, ref meter);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();

        // The runtime may allocate once when it recompiles a hot method.
        Assert.Equal(0, Math.Min(Allocated(), Allocated()));
    }
}
