using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace GpuBim.Devices;

/// <summary>
/// A file that remembers how much faster a kind of card sums in floats than in doubles, under one driver and one version of
/// GpuBim. It only saves a measurement, so a file that cannot be read, understood or written counts as none.
/// </summary>
internal sealed class CardRecord
{
    private const string Format = "gpubim card record 1";

    private readonly string heading, path;

    public CardRecord(string folder, Device device)
    {
        heading = $"{Format}\nversion {typeof(Device).Assembly.GetName().Version}\n{device.Info.Description}\n{device.Driver}\n";
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(heading)));
        path = Path.Combine(folder, $"card-{hash[..16]}.txt");
    }

    /// <summary>The folder that GPUBIM_CACHE names, or else gpubim in the user's cache; null if the user has none.</summary>
    public static string? UsualFolder
    {
        get
        {
            static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;
            string cache = OperatingSystem.IsLinux()
                ? Variable("XDG_CACHE_HOME") ?? Path.Combine(Variable("HOME") ?? "", ".cache")
                : Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData);
            return Variable("GPUBIM_CACHE") ?? (Path.IsPathRooted(cache) ? Path.Combine(cache, "gpubim") : null);
        }
    }

    /// <summary>Returns the ratio, or null if the file is not just what <see cref="Write"/> makes.</summary>
    public double? Read()
    {
        try
        {
            string text = File.ReadAllText(path).ReplaceLineEndings("\n");
            bool isNumber = double.TryParse(text.Split(' ')[^1], CultureInfo.InvariantCulture, out double ratio);
            return isNumber && double.IsFinite(ratio) && ratio > 0 && text == Text(ratio) ? ratio : null;
        }
        catch (Exception error) when (IsFileError(error))
        {
            return null;
        }
    }

    public void Write(double ratio)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, Text(ratio));
        }
        catch (Exception error) when (IsFileError(error))
        {
            // The next process measures again.
        }
    }

    private static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private string Text(double ratio) => Invariant($"{heading}floats over doubles {ratio}\n");
}
