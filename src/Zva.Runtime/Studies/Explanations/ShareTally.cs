using MathNet.Numerics.Distributions;
using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Studies;

/// <summary>Samples the share of each mode as a ratio: what the runs earn in its states, over all that they earn.</summary>
/// <remarks>
/// The interval is the delta method's, with the allowances of <see cref="ConfidenceInterval"/> for runs too rare to have been drawn and for
/// one more
/// run as large as the largest. The precision is that of the shares themselves: 1% means a percentage point.
/// </remarks>
internal sealed class ShareTally(FailureModes modes)
{
    /// <summary>Beyond the streams of the estimate and of its pilot runs.</summary>
    private const int Stream = 1 << 20;
    private const int LeastRuns = 4096;
    private const long Allowance = 100_000_000;

    private readonly double[] parts = new double[modes.All.Length];
    private readonly double[] run = new double[modes.All.Length];

    /// <summary>For each mode, with x its part of a run's value y, the sums of x, x² and xy.</summary>
    private readonly (double Sum, double Squares, double Products)[] sums = new (double, double, double)[modes.All.Length];
    private double total;
    private double squares;
    private double largest;

    /// <summary>The first value above 0. Values count in multiples of it, so that their squares do not underflow.</summary>
    private double unit;

    /// <summary>Each mode's share, and the half-width of its interval. There are none if the runs do not show where they earn.</summary>
    public (double Share, double Error)[] Sample(Job job, Sampler sampler)
    {
        if (sampler.NewWorker() is not SerialWorker worker)
        {
            return [];
        }

        worker.Witness = Witness;
        var random = new RandomStream(job.Seed, Stream, 0);
        var meter = new Meter(job.Budget, Allowance);
        Span<double> value = [0];
        for (long runs = 1, next = LeastRuns; worker.Run(ref random, value, ref meter) == 1; runs++)
        {
            Add(value[0]);
            if (runs == next && Shares(job.Confidence).All(share => share.Error <= job.Precision))
            {
                break;
            }

            next = runs == next ? next * 3 / 2 : next;
        }

        return total == 0 ? throw new OperationCanceledException()
            : Math.Abs((sums.Sum(mode => mode.Sum) / total) - 1) < 1e-6 ? Shares(job.Confidence)
            : [];
    }

    private void Witness(int[] state, double amount)
    {
        modes.Divide(state, parts);
        for (int i = 0; i < run.Length; i++)
        {
            run[i] += amount * parts[i];
        }
    }

    private void Add(double value)
    {
        if (value > 0)
        {
            unit = unit > 0 ? unit : value;
            double y = value / unit;
            (total, squares, largest) = (total + y, squares + (y * y), Math.Max(largest, y));
            for (int i = 0; i < run.Length; i++)
            {
                double x = run[i] / unit;
                sums[i] = (sums[i].Sum + x, sums[i].Squares + (x * x), sums[i].Products + (x * y));
            }
        }

        Array.Clear(run);
    }

    private (double Share, double Error)[] Shares(double confidence)
    {
        double z = Normal.InvCDF(0, 1, (1 + confidence) / 2), unseen = -Math.Log(1 - confidence) * squares / total / total;
        return Array.ConvertAll(sums, mode =>
        {
            double share = mode.Sum / total, scatter = Math.Max(0, mode.Squares - (2 * share * mode.Products) + (share * share * squares));
            return (share, double.Hypot(z * Math.Sqrt(scatter) / total, unseen) + (largest / total));
        });
    }
}
