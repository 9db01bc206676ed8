# SPDX-License-Identifier: GPL-2.0-only
"""One class for each library through which programs reach a panel's GPIOs and SPI bus."""
import importlib


class Epdconfig:
    def __init__(self, module="epdconfig"):
        self.config = importlib.import_module(f"{__package__}.{module}")
        self.config.module_init()

    def reset(self):
        for level in 0, 1:
            self.config.digital_write(self.config.RST_PIN, level)

    def send(self, is_data, values):
        self.config.digital_write(self.config.DC_PIN, is_data)
        self.config.spi_writebyte2(values)

    def busy(self):
        return self.config.digital_read(self.config.BUSY_PIN)


class Direct:
    def __init__(self, reset_pin=17, dc_pin=25, busy_pin=24):
        import spidev
        self.reset_pin, self.dc_pin, self.busy_pin = reset_pin, dc_pin, busy_pin
        self.spi = spidev.SpiDev(0, 0)
        self.spi.max_speed_hz = 2000000
        self.set_up()

    def reset(self):
        for level in 0, 1:
            self.set(self.reset_pin, level)

    def send(self, is_data, values):
        self.set(self.dc_pin, is_data)
        self.spi.xfer3(values)


class RpiGpio(Direct):
    def set_up(self):
        from RPi import GPIO
        GPIO.setmode(GPIO.BCM)
        GPIO.setup([self.reset_pin, self.dc_pin], GPIO.OUT, initial=GPIO.LOW)
        GPIO.setup(self.busy_pin, GPIO.IN)
        self.set, self.busy = GPIO.output, lambda: GPIO.input(self.busy_pin)


class GpioZero(Direct):
    def set_up(self):
        import gpiozero
        outputs = {pin: gpiozero.LED(pin) for pin in (self.reset_pin, self.dc_pin)}
        busy = gpiozero.Button(self.busy_pin, pull_up=False)
        self.set = lambda pin, level: outputs[pin].on() if level else outputs[pin].off()
        self.busy = lambda: busy.value


class Gpiod(Direct):
    def set_up(self):
        import gpiod
        import gpiodevice
        from gpiod.line import Direction, Value
        chip = gpiodevice.find_chip_by_platform()
        assert gpiodevice.check_pins_available(chip, {"D/C": self.dc_pin})
        lines = chip.request_lines(consumer="test", config={
            (self.reset_pin, self.dc_pin): gpiod.LineSettings(direction=Direction.OUTPUT),
            self.busy_pin: gpiod.LineSettings(direction=Direction.INPUT)})
        self.set = lambda pin, level: lines.set_value(pin, Value(level))
        self.busy = lambda: lines.get_value(self.busy_pin) == Value.ACTIVE
