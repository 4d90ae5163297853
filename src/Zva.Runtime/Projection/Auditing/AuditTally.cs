namespace Zva.Projection.Auditing;

/// <summary>
/// What the tries of one branch showed. If the sampler takes a path with chance m, and the path is then worth W times the mean, it carries
/// m × W of the value, and n runs all miss it with chance exp(-n m).
/// </summary>
internal sealed class AuditTally
{
    /// <summary>A run worth less than this many times the mean is within the interval's own allowances.</summary>
    private const double HeavyMultiple = 5;

    /// <summary>
    /// A run worth more than this shows that the guess has some rate wrong by far. Then the state may also last longer than the guess
    /// thinks, and hold many more chances to fail than the one that the run rushed into. Its mass counts as many times as it passes this,
    /// up to <see cref="MostHidden"/>.
    /// </summary>
    private const double SuspectMultiple = 30;
    private const double MostHidden = 64;

    private double heavyChance;
    private double heavyMass;
    private double suspectedMass;
    private double heaviestMass;

    public int Tries { get; private set; }

    /// <summary>The try that stands for most mass, among those that were heavy.</summary>
    public Detour? Heaviest { get; private set; }

    /// <param name="detour">The try's last detour, or null if there was none to take.</param>
    /// <param name="chance">The sampler's chance of the paths that it stands for.</param>
    /// <param name="multiple">Its value, over the mean.</param>
    public void Add(Detour? detour, double chance, double multiple)
    {
        Tries++;
        if (multiple > HeavyMultiple)
        {
            double mass = chance * (multiple - 1);
            (heavyChance, heavyMass) = (heavyChance + chance, heavyMass + mass);
            suspectedMass += mass * Math.Clamp(multiple / SuspectMultiple, 1, MostHidden);
            (Heaviest, heaviestMass) = mass > heaviestMass ? (detour, mass) : (Heaviest, heaviestMass);
        }
    }

    /// <summary>What the heavy paths add to the mean, relative to that, times the chance that so many runs take none of them.</summary>
    public double Missed(double runs) =>
        heavyMass == 0 ? 0 : suspectedMass / Tries * Math.Exp(-runs * (heavyChance / Tries) * (heavyMass / suspectedMass));
}
