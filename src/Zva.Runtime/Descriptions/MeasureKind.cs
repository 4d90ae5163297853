namespace Zva;

/// <summary>What a measure asks.</summary>
public enum MeasureKind
{
    /// <summary><c>cycle_failure</c></summary>
    CycleFailure,

    /// <summary><c>probability(A before B)</c></summary>
    Probability,

    /// <summary><c>mttf</c></summary>
    Mttf,

    /// <summary><c>accumulated(E until C)</c></summary>
    Accumulated,

    /// <summary><c>unavailability</c></summary>
    Unavailability,

    /// <summary><c>unreliability(T)</c></summary>
    Unreliability,

    /// <summary><c>downtime(T)</c></summary>
    Downtime,

    /// <summary><c>interval_unavailability(T)</c></summary>
    IntervalUnavailability,

    /// <summary><c>unreliability</c>, in a static model</summary>
    StaticUnreliability,
}
