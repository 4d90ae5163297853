namespace Zva.Studies;

/// <summary>Turns the progress of a study's estimates into that of the study.</summary>
internal sealed class Steps(IProgress<StudyProgress>? progress) : IProgress<EstimateProgress>
{
    private (string Name, int Number, int Count) step = ("", 0, 1);

    /// <summary>What to give an estimate that the study returns. It is null if nobody is watching.</summary>
    public IProgress<EstimateProgress>? Watcher => progress is null ? null : this;

    public void Begin(string name, int number, int count)
    {
        step = (name, number, count);
        Report(0, null);
    }

    public void Report(EstimateProgress value) => Report(value.Fraction, value.Current);

    private void Report(double fraction, Estimate? current) =>
        progress?.Report(new(step.Name, (step.Number + fraction) / step.Count, current));
}
