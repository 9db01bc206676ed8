# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd16xx.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: E-paper panels with Solomon SSD16xx controllers

maintainers:
  - Ssd16xxepd maintainers <maintainers@users.noreply.ssd16xxepd.example>

description:
  The controller is bonded to the glass and holds the waveforms for it, so the
  panel is named first. The IL3895 is an SSD1673 and the IL3897 an SSD1675A.

properties:
  compatible:
    oneOf:
      # From panels.c, by "make panels"
      - items:
          - enum:
              - adafruit,thinkink-154-mono-d27
              - gooddisplay,gdeh029a1
              - gooddisplay,gdep015oc1
              - waveshare,epd1in54-v1
              - waveshare,epd2in9-v1
          - const: solomon,ssd1608
      - items:
          - enum:
              - adafruit,thinkink-420-mono-bn
              - adafruit,thinkink-420-tricolor-rw
              - gooddisplay,gdeh042z96
              - pimoroni,inky-what-black
              - pimoroni,inky-what-red
              - pimoroni,inky-what-red-ht
              - pimoroni,inky-what-yellow
          - const: solomon,ssd1619a
      - items:
          - enum:
              - gooddisplay,gde0213b1
              - waveshare,epd2in13-v1
          - const: solomon,ssd1673
      - items:
          - enum:
              - adafruit,bonnet2in13-ssd1675
              - adafruit,thinkink-213-mono-b72
              - display-elektronik,dee152152a
              - gooddisplay,gdeh0213b72
              - pimoroni,inky-phat-black
              - pimoroni,inky-phat-red
              - pimoroni,inky-phat-red-ht
              - pimoroni,inky-phat-yellow
              - waveshare,epd2in13-v2
          - const: solomon,ssd1675a
      - items:
          - enum:
              - adafruit,bonnet2in13-ssd1675b
              - adafruit,thinkink-213-mono-b73
              - gooddisplay,gdeh0213b73
          - const: solomon,ssd1675b
      - items:
          - enum:
              - adafruit,thinkink-426-grayscale4-gdeq
              - eink,ed037tc1
              - gooddisplay,gdeh075z90
              - gooddisplay,gdeh116t91
              - gooddisplay,gdem0397t81
              - gooddisplay,gdem102t91
              - gooddisplay,gdem133t91
              - gooddisplay,gdem133z91
              - gooddisplay,gdeq0426t82
              - gooddisplay,gdey116z91
              - mayqueen,pixpaper-426m
              - seeed,seeed3in97
              - seeed,seeed4in26
              - waveshare,epd13in3b
              - waveshare,epd13in3k
              - waveshare,epd3in7
              - waveshare,epd3in97
              - waveshare,epd4in26
              - waveshare,epd5in0
              - waveshare,epd7in5-hd
              - waveshare,epd7in5b-hd
          - const: solomon,ssd1677
      - items:
          - enum:
              - adafruit,bonnet2in13
              - adafruit,bonnet2in13-legacy
              - adafruit,bonnet2in13b
              - adafruit,thinkink-154-tricolor-rw
              - adafruit,thinkink-213-grayscale4-mfgn
              - adafruit,thinkink-213-mono-bn
              - adafruit,thinkink-213-mono-gdey0213b74
              - adafruit,thinkink-213-tricolor-mfgnr
              - adafruit,thinkink-213-tricolor-rw
              - adafruit,thinkink-266-grayscale4-mfgn
              - adafruit,thinkink-266-tricolor-mfgnr
              - adafruit,thinkink-290-grayscale4-eaamfgn
              - adafruit,thinkink-290-mono-bn
              - adafruit,thinkink-290-tricolor-rh
              - adafruit,thinkink-290-tricolor-z94
              - dke,depg0213bn
              - dke,depg0266bn
              - dke,depg0290bs
              - gooddisplay,gdem0213b74
              - gooddisplay,gdem029c90
              - gooddisplay,gdem029t94
              - gooddisplay,gdey0213b74
              - gooddisplay,gdey0213z98
              - gooddisplay,gdey0266t90
              - gooddisplay,gdey0266z90
              - gooddisplay,gdey027t91
              - gooddisplay,gdey029t94
              - pimoroni,inky-phat-ssd1608-black
              - pimoroni,inky-phat-ssd1608-red
              - pimoroni,inky-phat-ssd1608-yellow
              - seeed,seeed2in13
              - seeed,seeed2in9
              - waveshare,epd2in13-v3
              - waveshare,epd2in13-v4
              - waveshare,epd2in13b-v4
              - waveshare,epd2in15b
              - waveshare,epd2in66
              - waveshare,epd2in66b
              - waveshare,epd2in7-v2
              - waveshare,epd2in7b-v2
              - waveshare,epd2in9-v2
              - waveshare,epd2in9-v3
              - waveshare,epd2in9b-v4
              - weact,weact2in13
              - weact,weact2in13b
              - weact,weact2in9
              - weact,weact2in9b
          - const: solomon,ssd1680
      - items:
          - enum:
              - adafruit,thinkink-154-grayscale4-m05
              - adafruit,thinkink-154-mono-d67
              - adafruit,thinkink-154-tricolor-z90
              - dke,depg0150bn
              - gooddisplay,gdeh0154d67
              - gooddisplay,gdeh0154z90
              - gooddisplay,gdey0154d67
              - orientdisplay,aes200200a00
              - seeed,seeed1in54
              - waveshare,epd1in54-v2
              - waveshare,epd1in54b-v2
              - weact,weact1in54
          - const: solomon,ssd1681
      - items:
          - enum:
              - adafruit,thinkink-420-grayscale4-mfgn
              - adafruit,thinkink-420-tricolor-mfgnr
              - gooddisplay,gdey042t81
              - gooddisplay,gdey042z98
              - gooddisplay,gdey0579t93
              - gooddisplay,gdey0579z93
              - pimoroni,inky-what-ssd1683-black
              - pimoroni,inky-what-ssd1683-red
              - pimoroni,inky-what-ssd1683-yellow
              - seeed,seeed4in2
              - waveshare,epd4in2-v2
              - waveshare,epd4in2b-v2
              - waveshare,epd5in79
              - waveshare,epd5in79b
              - weact,weact4in2
              - weact,weact4in2b
          - const: solomon,ssd1683
      - items:
          - enum:
              - gooddisplay,gdey029t71h
          - const: solomon,ssd1685
      - description: A panel that is not listed above
        enum:
          - solomon,ssd1608
          - solomon,ssd1619a
          - solomon,ssd1673
          - solomon,ssd1675a
          - solomon,ssd1675b
          - solomon,ssd1677
          - solomon,ssd1680
          - solomon,ssd1681
          - solomon,ssd1683
          - solomon,ssd1685
      # End of the generated part

  reg:
    maxItems: 1

  spi-max-frequency:
    description: The controller's own limit applies if it is lower.

  solomon,read-back:
    type: boolean
    description:
      The board lets the controller answer on the data line. The driver reads
      it if the SPI controller has a 3-wire mode.

  spi-3wire:
    type: boolean
    description:
      The same, but the SPI controller must have that mode. This has nothing to
      do with the 9-bit interface, which the datasheets call 3-wire.

  reset-gpios:
    maxItems: 1
    description: RES#, active low.

  busy-gpios:
    maxItems: 1
    description: BUSY, active high. A pull-down keeps a loose wire from reading as busy.

  solomon,no-busy:
    type: boolean
    description:
      The board has no BUSY wire. Refreshes are given fixed times, and faults go
      unnoticed.

  dc-gpios:
    maxItems: 1
    description: D/C#, high for data. Without it the 9-bit interface is used.

  enable-gpios:
    maxItems: 1
    description: Turns the board on, as the PWR pin of Waveshare's boards does.

  power-supply:
    description: VCI and VDDIO.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    description:
      How far the panel is turned counter-clockwise in its mounting. At 90 its
      right edge is up.

  solomon,flip-x:
    type: boolean
    description: The sources are wired from right to left.

  solomon,flip-y:
    type: boolean
    description: The gates are wired from bottom to top.

  solomon,vcom-millivolt:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 200
    maximum: 4000
    description:
      VCOM as on the panel's label, without the minus sign. Each controller has
      its own range.

  solomon,gate-count:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 680
    description:
      Gates to scan, for a waveform that was tuned to more than the glass has.

  solomon,external-sensor:
    type: boolean
    description: A temperature sensor is fitted to the controller's I2C pins.

  solomon,thermal-zone:
    $ref: /schemas/types.yaml#/definitions/string
    description: Name of the thermal zone that has the panel's temperature.

  solomon,full-waveform:
    $ref: /schemas/types.yaml#/definitions/string
    description:
      Firmware file with the waveform of a full refresh. It holds the
      parameters of command 0x32, alone or followed by the rest of an OTP
      waveform set.

  solomon,partial-waveform:
    $ref: /schemas/types.yaml#/definitions/string
    description: The same for a partial refresh, on black and white glass.

  solomon,fast-waveform:
    $ref: /schemas/types.yaml#/definitions/string
    description: The same for a fast refresh, on black and white glass.

  solomon,gray-waveform:
    $ref: /schemas/types.yaml#/definitions/string
    description: The same for four greys, with white as LUT 0 and black as LUT 3.

  solomon,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 8
    maximum: 960
    description: Sources in use.

  solomon,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 16
    maximum: 680
    description: Gates in use.

  solomon,source-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    multipleOf: 8
    default: 0
    description: The first source in use.

  solomon,colors:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [bw, bwr, bwy]
    default: bw
    description: Black and white, alone or with red or yellow.

  solomon,partial-refresh:
    type: boolean
    description: The OTP holds a waveform for partial refreshes.

  width-mm:
    description: Width of the active area.

  height-mm:
    description: Height of the active area.

required:
  - compatible
  - reg
  - reset-gpios

oneOf:
  - required:
      - busy-gpios
  - required:
      - solomon,no-busy

if:
  properties:
    compatible:
      maxItems: 1
then:
  required:
    - solomon,width
    - solomon,height
else:
  properties:
    solomon,width: false
    solomon,height: false
    solomon,source-offset: false
    solomon,colors: false
    solomon,partial-refresh: false

additionalProperties: false

examples:
  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "waveshare,epd2in13-v4", "solomon,ssd1680";
            reg = <0>;
            spi-max-frequency = <4000000>;
            reset-gpios = <&gpio 17 1>;
            busy-gpios = <&gpio 24 32>;
            dc-gpios = <&gpio 25 0>;
            enable-gpios = <&gpio 18 0>;
            rotation = <90>;
        };

        display@1 {
            compatible = "solomon,ssd1680";
            reg = <1>;
            spi-max-frequency = <4000000>;
            reset-gpios = <&gpio 5 1>;
            busy-gpios = <&gpio 6 32>;
            dc-gpios = <&gpio 13 0>;
            solomon,width = <128>;
            solomon,height = <296>;
            solomon,source-offset = <8>;
            solomon,colors = "bwr";
        };
    };
