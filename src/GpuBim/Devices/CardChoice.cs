using static System.FormattableString;

namespace GpuBim.Devices;

/// <summary>
/// Opens the first of some cards that works and is not crowded, or else the crowded one with the most memory left, and keeps the
/// reasons for passing over the others.
/// </summary>
internal sealed class CardChoice
{
    /// <summary>A crowded card is taken unasked only with this much memory left, which a solve of two bodies may need.</summary>
    private const long MinFreeBytes = 1L << 30;

    private readonly List<DeviceException> failures = [];

    /// <param name="cards">The cards of one kind, in order.</param>
    /// <param name="threads">The host threads.</param>
    /// <param name="takesAnyRoom">Whether a nearly full card is better than none.</param>
    public CardChoice(DriverDevice[] cards, int threads, bool takesAnyRoom)
    {
        foreach (DriverDevice card in cards.TakeWhile(_ => Chosen is null or { IsCrowded: true }))
        {
            try
            {
                Consider(Open(card, threads), takesAnyRoom);
            }
            catch (DeviceException failure)
            {
                failures.Add(failure);
            }
        }

        DriverDevice[] others = [.. cards.Where(card => card.Info != Chosen?.Info)];
        Chosen?.OtherCards = new(() =>
            [.. others.Select(card => new CardChoice([card], threads, takesAnyRoom: false).Chosen).OfType<Device>()]);
    }

    /// <summary>The card, or null if none would do.</summary>
    public Device? Chosen { get; private set; }

    public IReadOnlyList<string> Reasons => [.. failures.Select(DriverErrors.Reason)];

    /// <summary>Why none was chosen: every reason, and the cure for the last.</summary>
    public DeviceException Failure =>
        new(string.Join("; ", [.. Reasons.SkipLast(1), failures[^1].Message]), failures[^1].InnerException);

    private static Device Open(DriverDevice card, int threads)
    {
        string cure = card.Cure is null ? "use another device, such as cpu" : $"{card.Cure}, or use the device cpu";
        return card.Open?.Invoke(threads)
            ?? throw new DeviceException($"{card.Info.Name} ({card.Info.Description}) {card.Info.Problem}; {cure}.");
    }

    private void Consider(Device card, bool takesAnyRoom)
    {
        bool hasRoom = takesAnyRoom || card.FreeBytes >= MinFreeBytes;
        bool isBetter = !card.IsCrowded || (hasRoom && card.FreeBytes > (Chosen?.FreeBytes ?? -1));
        Device? passedOver = isBetter ? Chosen : card;
        Chosen = isBetter ? card : Chosen;
        if (passedOver is not null)
        {
            string free = Invariant($"{passedOver.FreeBytes >> 20} of its {passedOver.Info.MemoryBytes >> 20} MiB");
            failures.Add(new($"{passedOver.Info.Name} has only {free} free; stop the programs that hold it."));
            passedOver.Dispose();
        }
    }
}
