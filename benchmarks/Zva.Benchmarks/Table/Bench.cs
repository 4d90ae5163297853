using System.Diagnostics;
using System.Runtime;
using MathNet.Numerics.Statistics;

namespace Zva.Benchmarks.Table;

/// <summary>What the rows share: the options, a scratch folder, and the way to measure side by side.</summary>
/// <param name="Folder">A temporary folder, which is removed afterwards.</param>
/// <param name="Cpp">The source of the C++ loop.</param>
/// <param name="Dftres">The jar of DFTRES, if there is one.</param>
/// <param name="Trees">A folder of Open-PSA files, if there is one.</param>
/// <param name="Tool">The command, as an assembly or an executable.</param>
/// <param name="IsQuick">Whether to do only enough work to show that the rows run.</param>
internal sealed record Bench(string Folder, string Cpp, string? Dftres, string? Trees, string Tool, bool IsQuick)
{
    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>
    /// Repeats an action until the JIT has nothing more to optimise. After a model is compiled, the hot methods of Roslyn are ahead of
    /// a sampler's in its queue.
    /// </summary>
    public void WarmUp(Action action)
    {
        const double QuietSeconds = 0.4;
        const int MostSpells = 30;
        long compiled = -1;
        for (int spell = 0; spell < Repeats(MostSpells) && compiled != JitInfo.GetCompiledMethodCount(); spell++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            for (double seconds = 0; seconds < QuietSeconds;)
            {
                seconds += Seconds(action);
            }
        }
    }

    public long Runs(long full) => IsQuick ? full / 10 : full;

    public int Repeats(int full) => IsQuick ? 1 : full;

    /// <summary>The median of each measurement. They take turns, so that a busy spell slows all alike, and the first round only warms up.</summary>
    public double[] Medians(int repeats, params Func<double>[] measurements)
    {
        double[] Round() => Array.ConvertAll(measurements, measurement => measurement());
        Round();
        double[][] rounds = [.. Enumerable.Range(0, Repeats(repeats)).Select(_ => Round())];
        return [.. measurements.Select((_, i) => rounds.Select(round => round[i]).Median())];
    }
}
