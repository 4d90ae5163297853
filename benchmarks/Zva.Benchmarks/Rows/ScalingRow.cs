using System.Diagnostics;
using System.Text.RegularExpressions;
using Zva.Benchmarks.Table;
using Zva.Compiler;
using Zva.Compiler.Loading;

namespace Zva.Benchmarks.Rows;

/// <summary>The unreliability of datacenter.zva, with ten times the groups.</summary>
internal static partial class ScalingRow
{
    private const int Few = 400, Many = 4000;
    private const double Linear = (double)Many / Few;

    /// <summary>What counts as flat, given the noise in timing a compiler.</summary>
    private const double Flat = 1.25;

    public static IEnumerable<Line> Measure(Bench bench)
    {
        ModelSource[] files = [WithGroups(Many), WithGroups(Few)];
        double[] compiling = bench.Medians(9, [.. files.Select(file => (Func<double>)(() => Bench.Seconds(() => Compile(file))))]);
        yield return Compare("Compile time", compiling, Line.Duration, Flat);

        var models = Array.ConvertAll(files, Examples.Load);
        foreach (var estimator in (Estimator[])[Sampling.Crude, Sampling.Default])
        {
            // What is made once for a process, or for a kernel type, belongs to neither size.
            _ = new Subject(models[1], estimator);
            var subjects = Array.ConvertAll(models, model => new Subject(model, estimator));
            bench.WarmUp(() => Array.ForEach(subjects, subject => subject.SecondsPerEvent()));
            double[] perEvent = bench.Medians(7, subjects[0].SecondsPerEvent, subjects[1].SecondsPerEvent);
            yield return Compare($"Time per event of `{estimator}`", perEvent, Line.Duration, Linear);
            yield return Compare($"Memory of `{estimator}`", [.. subjects.Select(subject => subject.Bytes)], Line.Megabytes, Linear);
            var preparing = Compare($"Preparation of `{estimator}`", [.. subjects.Select(subject => subject.Preparation)], Line.Duration, Linear);
            yield return preparing with { Target = "", IsMet = null };
        }
    }

    private static Line Compare(string what, double[] figures, Func<double, string> show, double most) =>
        Line.AtMost(
            $"{what}, datacenter with {Many:n0} groups", show(figures[0]), $"{Few} groups: {show(figures[1])}", figures[0] / figures[1], most);

    private static ModelSource WithGroups(int groups)
    {
        var file = Examples.File("datacenter");
        return Groups().IsMatch(file.Text)
            ? new(Groups().Replace(file.Text, $"const groups = {groups}"))
            : throw new BenchmarkException("datacenter.zva has no constant 'groups'.");
    }

    private static void Compile(ModelSource file) => CSharpCompiler.Compile(file.Check().ToCSharp());

    [GeneratedRegex(@"const groups = \d+")]
    private static partial Regex Groups();

    /// <summary>A new instance of a model, prepared for one estimator.</summary>
    private sealed class Subject
    {
        private const double Slice = 0.15;

        private readonly JumpCounter counter = new();
        private readonly Loop loop;

        public Subject(IModel model, Estimator estimator)
        {
            long before = GC.GetTotalMemory(forceFullCollection: true), start = Stopwatch.GetTimestamp();
            var measure = model.WithParameters(new Dictionary<string, double>()).Measures.Single(one => one.Kind == MeasureKind.Unreliability);
            loop = new(counter.Watch(measure).Prepare(estimator), runsPerBlock: 1);
            Preparation = Stopwatch.GetElapsedTime(start).TotalSeconds;
            loop.Run();
            Bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
        }

        public double Preparation { get; }

        /// <summary>What the model, its samplers and one thread's workers keep alive.</summary>
        public double Bytes { get; }

        public double SecondsPerEvent()
        {
            long before = counter.Jumps;
            double seconds = 0;
            while (seconds < Slice)
            {
                seconds += Bench.Seconds(() => loop.Run());
            }

            return counter.Jumps > before ? seconds / (counter.Jumps - before) : throw new BenchmarkException("No jump was counted.");
        }
    }
}
