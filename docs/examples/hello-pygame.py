# SPDX-License-Identifier: GPL-2.0-only
"""A pygame program. It needs python3-pygame, libegl1, libgles2 and libgl1-mesa-dri."""
import pygame

pygame.display.init()
pygame.font.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
pygame.mouse.set_visible(False)
screen.fill("white")
screen.blit(pygame.font.Font(None, 40).render("Hello", False, "black"), (10, 10))
pygame.draw.rect(screen, "red", (10, 50, 100, 20))
pygame.display.flip()
pygame.time.wait(5000)
