# SPDX-License-Identifier: GPL-2.0-only
"""A Qt program like any other. It needs python3-pyqt6 and qt6-qpa-plugins."""
from PyQt6.QtWidgets import QApplication, QLabel

app = QApplication([])
label = QLabel("<center><b>Hello<br><font color=red>from Qt</font></b></center>")
label.setStyleSheet("background: white; color: black; font-size: 40px")
label.showFullScreen()
app.exec()
