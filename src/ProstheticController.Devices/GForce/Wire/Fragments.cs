namespace ProstheticController.Devices.GForce.Wire;

/// <summary>Joins what was too long for one notification: <c>FF, n, piece</c>, with n counting down to 0.</summary>
/// <remarks>Nothing marks a first piece, so a packet that has lost its start shows it only by its length.</remarks>
internal sealed class Fragments
{
    private const byte Marker = 0xFF;

    private readonly List<byte> _joined = [];
    private int? _expected;
    private bool _hasGap;

    /// <summary>Packets that were given up for want of a piece.</summary>
    public long Abandoned { get; private set; }

    public static bool IsFragment(byte[] notification) => notification is [Marker, _, ..];

    /// <summary>Returns the packet that this completes, if any. One that came whole passes through.</summary>
    public byte[]? Join(byte[] notification)
    {
        if (!IsFragment(notification))
        {
            return notification;
        }

        int remaining = notification[1];
        if (remaining > _expected)
        {
            Abandoned++;
            Reset();
        }

        _hasGap |= remaining < _expected;
        _expected = remaining - 1;
        _joined.AddRange(notification.AsSpan(2));
        if (remaining > 0)
        {
            return null;
        }

        byte[]? packet = _hasGap ? null : [.. _joined];
        Abandoned += _hasGap ? 1 : 0;
        Reset();
        return packet;
    }

    private void Reset()
    {
        _joined.Clear();
        (_expected, _hasGap) = (null, false);
    }
}
