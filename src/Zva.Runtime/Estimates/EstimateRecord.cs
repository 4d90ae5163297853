using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Zva.CompilerServices;

namespace Zva;

/// <summary>An estimate as a store keeps it. docs/stores.md has the format. Numbers are texts, since JSON has no infinity and no NaN.</summary>
internal static class EstimateRecord
{
    public static string Write(Estimate estimate)
    {
        var (buffer, estimator) = (new ArrayBufferWriter<byte>(), estimate.Estimator);
        using (var json = new Utf8JsonWriter(buffer))
        {
            void List(string name, params IEnumerable<object?> items)
            {
                json.WriteStartArray(name);
                items.ToList()
                    .ForEach(item => json.WriteStringValue(item is null ? null : Convert.ToString(item, CultureInfo.InvariantCulture)));
                json.WriteEndArray();
            }

            json.WriteStartObject();
            List("of", estimate.Measure, estimate.Basis);
            List("numbers", estimate.Value, estimate.Low, estimate.High, estimate.Confidence, estimate.Runs, estimate.RelativeVariance,
                estimate.Seconds);
            List(
                "estimator", estimator.Method, estimator.Guess, estimator.Correction, estimator.Control, estimator.Forcing, estimator.Weights,
                estimator.Bias, estimator.Factor, estimator.States, estimator.Expression?.Text);
            List("warnings", estimate.Warnings.SelectMany(warning => new[] { warning.Code, warning.Message }));
            List("notes", estimate.Notes);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static Estimate Read(string record)
    {
        try
        {
            using var document = JsonDocument.Parse(record);
            string[] List(string name) => [.. document.RootElement.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];
            static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
            var (of, numbers, how) = (List("of"), Array.ConvertAll(List("numbers"), Number), List("estimator"));
            return new()
            {
                Measure = of[0],
                Basis = Enum.Parse<Basis>(of[1]),
                Value = numbers[0],
                Low = numbers[1],
                High = numbers[2],
                Confidence = numbers[3],
                Runs = numbers[4],
                RelativeVariance = numbers[5],
                Seconds = numbers[6],
                Estimator = new(Enum.Parse<Method>(how[0]))
                {
                    Guess = Enum.Parse<Guess>(how[1]),
                    Correction = Enum.Parse<Correction>(how[2]),
                    Control = Enum.Parse<Control>(how[3]),
                    Forcing = Enum.Parse<Forcing>(how[4]),
                    Weights = Enum.Parse<Weights>(how[5]),
                    Bias = Number(how[6]),
                    Factor = how[7] is { } factor ? Number(factor) : null,
                    States = how[8] is { } states ? long.Parse(states, CultureInfo.InvariantCulture) : null,
                    Expression = how[9] is { } guess ? new Formula(-1, guess, default) : null,
                },
                Warnings = [.. List("warnings").Chunk(2).Select(pair => new Warning(pair[0], pair[1]))],
                Notes = List("notes"),
            };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or ArgumentException
            or IndexOutOfRangeException or OverflowException)
        {
            throw new FormatException("This is not the record of an estimate.", error);
        }
    }
}
