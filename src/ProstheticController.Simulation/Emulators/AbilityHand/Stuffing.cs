namespace ProstheticController.Simulation.Emulators.AbilityHand;

/// <summary>The hand's side of the framing. It shares no code with the driver, so that each checks the other.</summary>
internal sealed class Stuffing
{
    private const int LongestFrame = 64;

    private readonly List<byte> _frame = [];
    private byte _previous;

    public static byte[] Wrap(byte[] frame) =>
        [
            0x7E,
            .. frame.SelectMany<byte, byte>(plain =>
                plain switch
                {
                    0x7E => [0x7D, 0x5E],
                    0x7D => [0x7D, 0x5D],
                    _ => [plain],
                }
            ),
            0x7E,
        ];

    /// <summary>Returns the frames that these bytes complete, sound or not.</summary>
    public List<byte[]> Unwrap(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> frames = [];
        foreach (byte next in bytes)
        {
            if (next == 0x7E && _frame.Count > 0)
            {
                frames.Add([.. _frame]);
                _frame.Clear();
            }
            else if (next is not (0x7E or 0x7D) && _frame.Count < LongestFrame)
            {
                _frame.Add(_previous == 0x7D ? (byte)(next + 0x20) : next);
            }

            _previous = next;
        }

        return frames;
    }
}
