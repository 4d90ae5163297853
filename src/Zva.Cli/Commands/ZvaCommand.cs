using System.CommandLine;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary>A command of the tool. Whatever it throws is printed as an error without a stack trace, and gives exit code 1.</summary>
internal abstract class ZvaCommand : Command
{
    /// <summary>Makes the command. List it in <see cref="App"/>.</summary>
    /// <param name="terminal">Where it prints.</param>
    /// <param name="name">The word after <c>zva</c>.</param>
    /// <param name="description">What it does, in a sentence.</param>
    /// <param name="examples">Whole command lines, for its help.</param>
    protected ZvaCommand(Terminal terminal, string name, string description, params string[] examples)
        : base(name, description)
    {
        (Terminal, Examples) = (terminal, examples);
        SetAction(Guarded);
    }

    public IReadOnlyList<string> Examples { get; }

    protected Terminal Terminal { get; }

    /// <summary>Does the work, and gives the <see cref="ExitCode"/>.</summary>
    protected abstract int Execute(ParseResult arguments);

    /// <summary>Writes a text to a file, or without one to standard output.</summary>
    protected void Deliver(string text, string? path)
    {
        if (path is null)
        {
            Terminal.Out.Write(text);
        }
        else
        {
            AtomicFile.Write(path, text);
        }
    }

    private int Guarded(ParseResult arguments)
    {
        try
        {
            return Execute(arguments);
        }
        catch (Exception exception)
        {
            var cause = exception is AggregateException { InnerException: { } inner } ? inner : exception;
            var failure = cause switch
            {
                CommandException known => known,
                ModelException model => new(model.Code, model.Message),
                OutOfMemoryException => Errors.OutOfMemory(),
                IOException and not (FileNotFoundException or FileLoadException) when FileErrors.Reason(cause) is { } reason =>
                    Errors.CannotWrite("standard output", reason),
                _ => Errors.Internal($"{cause.GetType().Name}: {cause.Message}"),
            };
            Notices.Write(Terminal.Error, failure.Notices);
            if (Environment.GetEnvironmentVariable("ZVA_TRACE") == "1")
            {
                Terminal.Error.WriteLine(exception);
            }

            return ExitCode.Error;
        }
    }
}
