/*
 * Preloaded into the program under test, this answers the kernel's GPIO and I2C ioctls from plain files, so that
 * libgpiod and System.Device.Gpio run unchanged above it.
 *
 *   $BOARD/gpio/N    the level of line N, "0" or "1"; locked while a program has the line
 *   /dev/i2c-1       the 256 registers of a PCA9685 at 0x40; an empty file is an unplugged board
 *   $BOARD/chips/XX  the registers of any other chip on that bus, by its address; two bytes each, but for a DRV2605L
 *   /sys/class/pwm/failing   while it exists, no duty cycle can be written
 *   $BOARD/log       in order of time, every level and PWM attribute that the program writes
 *   $BOARD/reads     likewise every level that it reads
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { LINES = 54, MOST_FILES = 1024 };
enum { PATH_SIZE = 512, MODE1 = 0x00, ALL_OFF_HIGH = 0xFD, PRESCALE = 0xFE, AUTO_INCREMENT = 0x20, SLEEP = 0x10 };

static int fail(int error)
{
    errno = error;
    return -1;
}

static int open_on_board(const char *name, int flags)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", getenv("BOARD"), name);
    return open(path, flags | O_CREAT | O_CLOEXEC, 0644);
}

/* Empty if the file has no path. */
static void find_path(int file, char path[PATH_SIZE])
{
    char link[32];
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    ssize_t length = readlink(link, path, PATH_SIZE - 1);
    path[length > 0 ? length : 0] = 0;
}

static void note(const char *log_name, const char *path, const char *value, size_t length)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    int log = open_on_board(log_name, O_WRONLY | O_APPEND);
    dprintf(log, "%.4f %s %.*s\n", now.tv_sec + now.tv_nsec / 1e9, path, (int)length, value);
    close(log);
}

/* Every write of the program passes here: .NET writes files with pwrite64, and so do the lines below. */
ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset)
{
    char path[PATH_SIZE];
    find_path(file, path);
    if (strstr(path, "/gpio/") || strstr(path, "/pwmchip")) {
        if (strstr(path, "duty_cycle") && access("/sys/class/pwm/failing", F_OK) == 0) {
            return fail(EIO);
        }
        note("log", path, bytes, count);
    }
    return syscall(SYS_pwrite64, file, bytes, count, offset);
}

static int set_level(int line, int high)
{
    return pwrite64(line, high ? "1" : "0", 1, 0) == 1 ? 0 : -1;
}

static int get_level(int line)
{
    /* An input that nothing drives is pulled up. */
    char level = '1';
    if (pread(line, &level, 1, 0) < 0 || level == 'x') {
        return fail(EIO);
    }
    char path[PATH_SIZE];
    find_path(line, path);
    note("reads", path, &level, 1);
    return level == '1';
}

static int take_line(unsigned offset)
{
    char name[32];
    snprintf(name, sizeof name, "gpio/%u", offset);
    int line = open_on_board(name, O_RDWR);
    if (flock(line, LOCK_EX | LOCK_NB) != 0) {
        close(line);
        return fail(EBUSY);
    }
    return line;
}

/* The kernel's first interface, which libgpiod 1 uses. */
static int request_handle(struct gpiohandle_request *request)
{
    if ((request->fd = take_line(request->lineoffsets[0])) < 0) {
        return -1;
    }
    return (request->flags & GPIOHANDLE_REQUEST_OUTPUT) ? set_level(request->fd, request->default_values[0]) : 0;
}

static int read_handle(int line, struct gpiohandle_data *data)
{
    int level = get_level(line);
    data->values[0] = level > 0;
    return level < 0 ? -1 : 0;
}

/* The second, which libgpiod 2 uses. .NET asks for a line's direction before each write, so it is kept. */
static unsigned long long flags_of_file[MOST_FILES];
static int file_of_line[LINES];

/* An output that is given no level starts low. */
static int configure_line(int line, const struct gpio_v2_line_config *config)
{
    unsigned long long flags = config->flags;
    int high = 0;
    for (unsigned i = 0; i < config->num_attrs; i++) {
        const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;
        flags = attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS ? attribute->flags : flags;
        high = attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES ? (int)(attribute->values & 1) : high;
    }
    flags_of_file[line % MOST_FILES] = flags;
    return (flags & GPIO_V2_LINE_FLAG_OUTPUT) ? set_level(line, high) : 0;
}

static int request_line(struct gpio_v2_line_request *request)
{
    if ((request->fd = take_line(request->offsets[0])) < 0) {
        return -1;
    }
    file_of_line[request->offsets[0] % LINES] = request->fd % MOST_FILES;
    return configure_line(request->fd, &request->config);
}

static int describe_line(struct gpio_v2_line_info *info)
{
    info->flags = flags_of_file[file_of_line[info->offset % LINES]];
    return 0;
}

static int read_line(int line, struct gpio_v2_line_values *values)
{
    int level = get_level(line);
    values->bits = level > 0;
    return level < 0 ? -1 : 0;
}

static int store(int board, unsigned char *registers, int at, unsigned char value)
{
    if (at == ALL_OFF_HIGH) {
        for (int off_high = 9; off_high < 9 + 4 * 16; off_high += 4) {
            store(board, registers, off_high, value);
        }
        return 0;
    }
    if (at == PRESCALE && !(registers[MODE1] & SLEEP)) {
        return 0;
    }
    registers[at] = value;
    return pwrite64(board, &value, 1, at) == 1 ? 0 : -1;
}

static int transfer_plainly(const struct i2c_rdwr_ioctl_data *transfers)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/chips/%02x", getenv("BOARD"), transfers->msgs[0].addr);
    int chip = open(path, O_RDWR | O_CLOEXEC);
    if (chip < 0) {
        return fail(EREMOTEIO);
    }
    const struct i2c_msg *first = &transfers->msgs[0];
    int at = first->buf[0] * (first->addr == 0x5A ? 1 : 2);
    ssize_t done = transfers->nmsgs > 1 ? pread(chip, first[1].buf, first[1].len, at)
                                        : pwrite64(chip, first->buf + 1, first->len - 1, at);
    close(chip);
    return done < 0 ? -1 : (int)transfers->nmsgs;
}

static int transfer(int board, const struct i2c_rdwr_ioctl_data *transfers)
{
    if (transfers->msgs[0].addr != 0x40) {
        return transfer_plainly(transfers);
    }
    unsigned char registers[256];
    unsigned char at = 0;
    if (pread(board, registers, sizeof registers, 0) != sizeof registers) {
        return fail(EREMOTEIO);
    }
    for (unsigned i = 0; i < transfers->nmsgs; i++) {
        const struct i2c_msg *message = &transfers->msgs[i];
        int reads = message->flags & I2C_M_RD;
        at = reads ? at : message->buf[0];
        for (int byte = reads ? 0 : 1; byte < message->len; byte++) {
            if (reads) {
                message->buf[byte] = registers[at];
            } else if (store(board, registers, at, message->buf[byte]) != 0) {
                return -1;
            }
            at += (registers[MODE1] & AUTO_INCREMENT) != 0;
        }
    }
    return (int)transfers->nmsgs;
}

int ioctl(int file, unsigned long request, void *argument)
{
    switch ((unsigned)request) {
    case GPIO_GET_CHIPINFO_IOCTL:
        *(struct gpiochip_info *)argument = (struct gpiochip_info){"gpiochip0", "pinctrl-rp1", LINES};
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return 0;
    case GPIO_V2_GET_LINEINFO_IOCTL:
        return describe_line(argument);
    case GPIO_V2_GET_LINE_IOCTL:
        return request_line(argument);
    case GPIO_V2_LINE_SET_CONFIG_IOCTL:
        return configure_line(file, argument);
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        return read_line(file, argument);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return set_level(file, (int)(((const struct gpio_v2_line_values *)argument)->bits & 1));
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_handle(argument);
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        return read_handle(file, argument);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_level(file, ((const struct gpiohandle_data *)argument)->values[0]);
    case I2C_FUNCS:
        *(unsigned *)argument = I2C_FUNC_I2C;
        return 0;
    case I2C_RDWR:
        return transfer(file, argument);
    default:
        return (int)syscall(SYS_ioctl, file, request, argument);
    }
}

/* .NET looks ioctl up in libc by name, which preloading alone does not catch. */
void *dlsym(void *library, const char *name)
{
    void *(*real)(void *, const char *) = (void *(*)(void *, const char *))dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
    void *found = real(library, name);
    return found && strcmp(name, "ioctl") == 0 ? (void *)ioctl : found;
}
