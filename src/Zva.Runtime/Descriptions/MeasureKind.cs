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

    /// <summary><c>probability(C at T)</c></summary>
    ProbabilityAt,

    /// <summary><c>probability(A within T)</c> and <c>probability(A before B within T)</c></summary>
    ProbabilityWithin,

    /// <summary><c>accumulated(E within T)</c></summary>
    AccumulatedWithin,

    /// <summary><c>average(E)</c></summary>
    Average,

    /// <summary><c>frequency</c></summary>
    Frequency,
}
