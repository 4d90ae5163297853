using MathNet.Numerics;

namespace Zva.Statistics;

/// <summary>The law of a time, by its cumulative hazard H: it outlasts t with the chance exp(-H(t)). Both tails keep their digits.</summary>
internal abstract class Distribution
{
    private const int PlainDraws = 4;

    public abstract double Mean { get; }

    /// <summary>Whether it always takes its mean.</summary>
    public bool IsFixed => this is Fixed;

    /// <summary>Whether it can end in any interval of time, so that it rules out no order of events.</summary>
    public virtual bool HasFullSupport => true;

    /// <summary>The values of H at which <see cref="Inverse"/> is not smooth.</summary>
    public virtual double[] Kinks => [];

    /// <summary>The distribution with a name in the table. A schedule is its period.</summary>
    public static Distribution Of(string name, double[] given) => name switch
    {
        "fixed" or "every" => new Fixed(given[0]),
        "uniform" => new Uniform(given[0], given[1]),
        "weibull" => new Weibull(given[0], given[1], given[2]),
        "weibull-by-mean" => new Weibull(given[0], given[1] / SpecialFunctions.Gamma(1 + (1 / given[0])), given[2]),
        "lognormal" => new Lognormal(given[0], given[1]),
        "lognormal-by-mean" => new Lognormal(given[0] * Math.Exp(-given[1] * given[1] / 2), given[1]),
        "gamma" => new Gamma(given[0], given[1] / given[0]),
        _ => new Curve([.. given.Where((_, i) => i % 2 == 0)], [0, .. given.Where((_, i) => i % 2 == 1)]),
    };

    public abstract double Cumulative(double time);

    /// <summary>The time at which H reaches a value.</summary>
    public abstract double Inverse(double hazard);

    /// <summary>A time, given that it is above an age.</summary>
    public double Draw(double age, ref RandomStream random)
    {
        // A few plain draws may cost less than one inversion.
        for (int tries = 0; tries < PlainDraws && age <= 1.5 * Mean; tries++)
        {
            if (Plain(ref random) is var time && time > age)
            {
                return time;
            }
        }

        return Math.Max(age, Inverse(Cumulative(age) + random.NextExponential()));
    }

    protected virtual double Plain(ref RandomStream random) => Inverse(random.NextExponential());

    /// <summary>Marsaglia's polar method.</summary>
    private static double Normal(ref RandomStream random)
    {
        while (true)
        {
            double x = (2 * random.NextUniform()) - 1, y = (2 * random.NextUniform()) - 1, square = (x * x) + (y * y);
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    private sealed class Fixed(double length) : Distribution
    {
        public override double Mean => length;

        public override bool HasFullSupport => false;

        public override double Cumulative(double time) => time < length ? 0 : double.PositiveInfinity;

        public override double Inverse(double hazard) => length;

        protected override double Plain(ref RandomStream random) => length;
    }

    private sealed class Uniform(double least, double most) : Distribution
    {
        public override double Mean => (least + most) / 2;

        public override bool HasFullSupport => false;

        public override double Cumulative(double time) =>
            time >= most ? double.PositiveInfinity : Exponential.Hazard(Math.Max(0, time - least) / (most - least));

        public override double Inverse(double hazard) => least + ((most - least) * Exponential.Probability(hazard));
    }

    private sealed class Weibull(double shape, double scale, double location) : Distribution
    {
        public override double Mean { get; } = location + (scale * SpecialFunctions.Gamma(1 + (1 / shape)));

        public override bool HasFullSupport => location == 0;

        public override double Cumulative(double time) => time > location ? Math.Pow((time - location) / scale, shape) : 0;

        public override double Inverse(double hazard) => location + (scale * Math.Pow(hazard, 1 / shape));
    }

    private sealed class Lognormal(double median, double sigma) : Distribution
    {
        public override double Mean { get; } = median * Math.Exp(sigma * sigma / 2);

        public override double Cumulative(double time) => Math.Log(time / median) / (sigma * Constants.Sqrt2) is var z && z < 0
            ? Exponential.Hazard(SpecialFunctions.Erfc(-z) / 2)
            : -Math.Log(SpecialFunctions.Erfc(z) / 2);

        public override double Inverse(double hazard) => median * Math.Exp(sigma * Constants.Sqrt2 * (hazard < Constants.Ln2
            ? -SpecialFunctions.ErfcInv(2 * Exponential.Probability(hazard))
            : SpecialFunctions.ErfcInv(2 * Math.Exp(-hazard))));

        protected override double Plain(ref RandomStream random) => median * Math.Exp(sigma * Normal(ref random));
    }

    private sealed class Gamma(double shape, double scale) : Distribution
    {
        private readonly double logGamma = SpecialFunctions.GammaLn(shape);

        public override double Mean => shape * scale;

        public override double Cumulative(double time) => Hazard(time / scale);

        /// <summary>Newton's method on log H against log t, within a bracket that starts from the first term of the series.</summary>
        public override double Inverse(double hazard)
        {
            double x = Math.Exp((Math.Log(Exponential.Probability(hazard)) + logGamma + Math.Log(shape)) / shape), low = x;
            double high = double.PositiveInfinity;
            for (int step = 0; step < 200 && x > 1e-300; step++)
            {
                double found = Hazard(x), slope = Math.Exp((shape * Math.Log(x)) - x - logGamma + found) / found;
                (low, high) = found < hazard ? (x, high) : (low, x);
                double next = x * Math.Exp(Math.Clamp(Math.Log(hazard / found) / slope, -1, 1));
                if (Math.Abs(next - x) <= 1e-13 * x)
                {
                    return next * scale;
                }

                x = next > low && next < high ? next : Math.Min(1.5 * low, (low + high) / 2);
            }

            return x * scale;
        }

        private double Hazard(double x) => x < shape
            ? Exponential.Hazard(SpecialFunctions.GammaLowerRegularized(shape, x))
            : -Math.Log(SpecialFunctions.GammaUpperRegularized(shape, x));

        /// <summary>The method of Marsaglia and Tsang (2000).</summary>
        protected override double Plain(ref RandomStream random)
        {
            double d = (shape < 1 ? shape + 1 : shape) - (1.0 / 3);
            while (true)
            {
                double z = Normal(ref random), root = 1 + (z / Math.Sqrt(9 * d)), v = root * root * root;
                if (v > 0 && -random.NextExponential() < (z * z / 2) + (d * (1 - v + Math.Log(v))))
                {
                    return scale * d * v * (shape < 1 ? Math.Exp(-random.NextExponential() / shape) : 1);
                }
            }
        }
    }

    /// <summary>A rate that is constant from each age to the next.</summary>
    private sealed class Curve : Distribution
    {
        private readonly double[] rates, ages, totals;

        public Curve(double[] rates, double[] ages)
        {
            (this.rates, this.ages, totals) = (rates, ages, new double[ages.Length]);
            for (int i = 1; i < ages.Length; i++)
            {
                double width = ages[i] - ages[i - 1], hazard = rates[i - 1] * width;
                totals[i] = totals[i - 1] + hazard;
                Mean += Math.Exp(-totals[i - 1]) * (hazard > 0 ? Exponential.Probability(hazard) / rates[i - 1] : width);
            }

            Mean += Math.Exp(-totals[^1]) / rates[^1];
        }

        public override double Mean { get; }

        public override bool HasFullSupport => !rates.Contains(0);

        public override double[] Kinks => totals;

        public override double Cumulative(double time)
        {
            int i = Sorted.Floor(ages, time);
            return totals[i] + (rates[i] * (time - ages[i]));
        }

        public override double Inverse(double hazard)
        {
            int i = Sorted.Floor(totals, hazard);
            return ages[i] + ((hazard - totals[i]) / rates[i]);
        }
    }
}
