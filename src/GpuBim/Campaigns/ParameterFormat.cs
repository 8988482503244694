using System.Globalization;
using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>A parameter in a campaign file: a value, a list, or { "from", "to", "count", "log" }.</summary>
internal static class ParameterFormat
{
    private const string EqualArea = "equal-area";

    public static Parameter Read(JsonInput input) => Read(input, item => item.Number(Require.Finite));

    public static Parameter ReadPositive(JsonInput input) => Read(input, item => item.Number(Require.Positive));

    public static Parameter ReadGamma(JsonInput input) => Read(input, item =>
    {
        if (item.Kind is JsonKind.List or JsonKind.Object || Wording.Nearest(item.Text(), [EqualArea]) is null)
        {
            return item.Number(Require.Positive);
        }

        // Refuses a near miss with the right spelling.
        item.Choice([EqualArea]);
        return Campaign.EqualArea;
    });

    public static string Write(Parameter parameter) => parameter.Kind == Parameter.Spacing.Listed
        ? $"[{string.Join(", ", parameter.Select(Write))}]"
        : $"{{ \"from\": {Write(parameter.Given[0])}, \"to\": {Write(parameter.Given[1])}, \"count\": {parameter.Count}"
            + (parameter.Kind == Parameter.Spacing.Logarithmic ? ", \"log\": true }" : " }");

    private static string Write(double value) =>
        value == Campaign.EqualArea ? $"\"{EqualArea}\"" : value == 0 ? "0" : value.ToString("r", CultureInfo.InvariantCulture);

    private static Parameter Read(JsonInput input, Func<JsonInput, double> value) => input.Kind switch
    {
        JsonKind.Object => ReadRange(input.About(Wording.Quote(input.Key))),
        JsonKind.List when input.Items() is [] =>
            throw input.Place.Error($"{Wording.Quote(input.Key)} is an empty list; give at least one value."),
        JsonKind.List => [.. input.Items().Select(value)],
        _ => value(input),
    };

    private static Parameter ReadRange(JsonInput input)
    {
        JsonFields fields = input.Fields().Allow("a range", ["from", "to", "count", "log"]);
        double from = fields.Required("from", "0.1").Number();
        double to = fields.Required("to", "10").Number();
        int count = (int)fields.Required("count", "21").Number(RequireCount);
        bool log = fields.Optional("log")?.Truth() ?? false;
        return input.Place.Check(() => log ? Parameter.Logarithmic(from, to, count) : Parameter.Linear(from, to, count));
    }

    private static double RequireCount(double count, string name) =>
        !double.IsInteger(count) ? throw InvalidInputException.Because($"{name} is {count}; give a whole number.")
        : count > Campaign.MaxPoints
            ? throw InvalidInputException.Because(
                $"{name} is {count:g}, more than the limit of {Campaign.MaxPoints:#,0} points; use fewer.")
        : count;
}
