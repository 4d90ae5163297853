namespace Zva;

/// <summary>A reason to doubt an estimate.</summary>
public sealed record Warning
{
    internal Warning(string code, string message) => (Code, Message) = (code, message);

    /// <summary>A stable code, such as ZVA901.</summary>
    public string Code { get; }

    /// <summary>The number behind the warning, what it means for the result, and what to try.</summary>
    public string Message { get; }

    /// <summary>The code and the message.</summary>
    public override string ToString() => $"warning {Code}: {Message}";
}
